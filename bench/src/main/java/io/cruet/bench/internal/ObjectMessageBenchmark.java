package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures how many messages a second are delivered when each is a small record with a string, and
 * there is no combiner. The graph has 2.4 edges a vertex, so a broadcast is shared by few edges.
 */
final class ObjectMessageBenchmark {
  private static final int SUPERSTEPS = 8;
  private static final int TRIALS = 3;

  /** Gives each vertex the largest number among the names that are some hops upstream of it. */
  private static final String PROGRAM =
      """
      public class LargestName extends io.cruet.api.Vertex<Long, LargestName.Offer> {
        record Offer(String sender, long largest) {}
        public void compute(Iterable<Offer> offers) {
          long largest = superstep() == 0 ? Long.parseLong(name()) : value();
          for (Offer offer : offers) {
            if (!offer.sender().isEmpty()) largest = Math.max(largest, offer.largest());
          }
          setValue(largest);
          if (superstep() < %d) sendToNeighbors(new Offer(name(), largest)); else voteToHalt();
        }
      }
      """
          .formatted(SUPERSTEPS);

  private final ProcessRunner runner;
  private final Path program;
  private final Path graph;
  private final InputEdges edges;
  private final double[] expected;

  ObjectMessageBenchmark(ProcessRunner runner) throws IOException {
    this.runner = runner;
    program = Files.writeString(runner.file("LargestName.java"), PROGRAM);
    graph = runner.file("sparse-lattice.wel");
    if (!Files.exists(graph)) {
      runner.cruet("generate", "road", "--side", 512, "--missing", 0.415, graph);
    }
    edges = InputEdges.read(graph);
    if (edges.closeGaps()) {
      edges.write(graph);
    }
    expected = IntStream.range(0, edges.vertices()).asDoubleStream().toArray();
    for (int superstep = 0; superstep < SUPERSTEPS; superstep++) {
      double[] sent = expected.clone();
      edges.forEach((from, to, weight) -> expected[to] = Math.max(expected[to], sent[from]));
    }
  }

  /**
   * Prints the rate of two workers with one thread each, with that of embedded mode as the peer.
   */
  void run(int rounds) throws IOException {
    Comparison rates = new Comparison();
    try (BenchmarkCluster cluster = BenchmarkCluster.withGraph(runner, "cluster", graph)) {
      for (int round = 0; round < rounds; round++) {
        rates.add(
            millionsASecond(BenchmarkCluster.GRAPH, List.of("--cluster", cluster.folder)),
            millionsASecond(graph, List.of()));
      }
    }
    rates.print(
        "sparse lattice", "Millions of object messages a second on two workers, against embedded");
  }

  private double millionsASecond(Path input, List<Object> options) throws IOException {
    ProcessRunner.Job job = runner.job(program, input, "--repeat", TRIALS, options);
    new ResultVerifier("the sparse lattice", edges, runner.resultFile()).matches(expected);
    return (double) SUPERSTEPS * edges.edges() / job.figure("computeSeconds") / 1e6;
  }
}
