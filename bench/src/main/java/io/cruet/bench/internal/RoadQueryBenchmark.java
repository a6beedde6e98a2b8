package io.cruet.bench.internal;

import io.cruet.apps.PageRank;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStatus;
import io.cruet.graph.Queries;
import io.cruet.graph.Search;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.BidirectionalDijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;

/**
 * Times shortest-path queries on a road network in DIMACS format against JGraphT, and checks the
 * answers against JGraphT's.
 */
final class RoadQueryBenchmark {
  private static final int PAIRS = 1000;

  /** Two vertices, and the distance between them, which is infinite if there is no path. */
  record Trip(String from, String to, double distance) {}

  private final Path file;
  private final int rounds;
  private final BidirectionalDijkstraShortestPath<Integer, DefaultWeightedEdge> peer;
  private final List<Trip> trips = new ArrayList<>();

  RoadQueryBenchmark(Path file, int rounds) throws IOException {
    this.file = file;
    this.rounds = rounds;
    DirectedWeightedPseudograph<Integer, DefaultWeightedEdge> roads =
        new DirectedWeightedPseudograph<>(DefaultWeightedEdge.class);
    for (String line : Files.readAllLines(file)) {
      String[] words = line.strip().split("\\s+", -1);
      if (words[0].equals("a")) {
        Graphs.addEdgeWithVertices(
            roads,
            Integer.valueOf(words[1]),
            Integer.valueOf(words[2]),
            Double.parseDouble(words[3]));
      }
    }
    this.peer = new BidirectionalDijkstraShortestPath<>(roads);
    List<Integer> vertices = List.copyOf(roads.vertexSet());
    Random random = new Random(1);
    while (trips.size() < PAIRS) {
      int from = vertices.get(random.nextInt(vertices.size()));
      int to = vertices.get(random.nextInt(vertices.size()));
      trips.add(
          new Trip(Integer.toString(from), Integer.toString(to), peer.getPathWeight(from, to)));
    }
  }

  void run(ProcessRunner runner) throws IOException {
    try (Cruet embedded = Cruet.embedded(runner.threads())) {
      paths(embedded.load(file), "embedded");
    }
    try (BenchmarkCluster cluster = new BenchmarkCluster(runner, "cluster", "--transport", "tcp");
        Cluster session = Cruet.connect(cluster.folder)) {
      runner.cruet("import", file, "--name", "roads", "--cluster", cluster.folder);
      Graph graph = session.graph("roads");
      paths(graph, "over tcp");
      String job = session.submit(Job.of(PageRank.class).withIterations(Integer.MAX_VALUE), graph);
      String figures = new HttpBenchmark(cluster.folder, "roads", trips).run();
      JobStatus status = session.job(job).orElseThrow();
      if (status.state() != JobStatus.State.RUNNING) {
        throw new IllegalStateException("PageRank did not run throughout: " + status);
      }
      System.out.println(
          "| "
              + file.getFileName()
              + " | "
              + figures
              + ", beside "
              + status.supersteps()
              + " supersteps of PageRank | | | | |");
    }
  }

  private void paths(Graph graph, String how) {
    Queries queries = graph.explore().queries();
    ToDoubleFunction<Trip> ours =
        trip ->
            queries
                .path(trip.from(), trip.to(), Search.defaults())
                .map(Queries.Route::distance)
                .orElse(Double.POSITIVE_INFINITY);
    millisEach(ours);
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      times.add(
          millisEach(ours),
          millisEach(
              trip ->
                  peer.getPathWeight(Integer.valueOf(trip.from()), Integer.valueOf(trip.to()))));
    }
    times.print(
        String.valueOf(file.getFileName()), "Milliseconds for a path " + how + ", against JGraphT");
  }

  private double millisEach(ToDoubleFunction<Trip> distance) {
    long start = System.nanoTime();
    for (Trip trip : trips) {
      if (distance.applyAsDouble(trip) != trip.distance()) {
        throw new IllegalStateException("the answers disagree on " + trip);
      }
    }
    return (System.nanoTime() - start) / 1e6 / trips.size();
  }
}
