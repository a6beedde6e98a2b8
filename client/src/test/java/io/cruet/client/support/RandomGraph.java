package io.cruet.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.graph.ReadOptions;
import java.io.ByteArrayInputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;

/**
 * A seeded graph with loops, repeats, hubs and lone vertices, which is now and then large enough
 * for many slices.
 */
public record RandomGraph(List<Edge> edges, boolean directed, List<String> lone) {
  public record Edge(String source, String target, double weight) {}

  public static RandomGraph of(Random random) {
    return of(
        random,
        random.nextInt(8) == 0 ? 12_000 : 1 + random.nextInt(200),
        random.nextBoolean() ? "" : "v");
  }

  public static RandomGraph of(Random random, int vertices, String prefix) {
    int count = 1 + (int) (vertices * (0.3 + 4 * random.nextDouble()));
    double skew = random.nextBoolean() ? 1 : 3;
    Supplier<String> name =
        () -> prefix + 7 * (int) (vertices * Math.pow(random.nextDouble(), skew));
    return new RandomGraph(
        Stream.generate(() -> new Edge(name.get(), name.get(), random.nextInt(40) / 4.0))
            .limit(count)
            .toList(),
        random.nextInt(3) > 0,
        List.of(prefix + 3, prefix + 1000));
  }

  public Graph loadInto(EngineFixture fixture) {
    return loadInto(fixture.cruet, fixture.reading());
  }

  public Graph loadInto(Cruet cruet) {
    return loadInto(cruet, ReadOptions.defaults());
  }

  public Graph loadInto(Cruet cruet, ReadOptions options) {
    String text =
        Stream.concat(
                edges.stream()
                    .map(
                        edge ->
                            "[\""
                                + edge.source()
                                + "\",0,[[\""
                                + edge.target()
                                + "\","
                                + edge.weight()
                                + "]]]"),
                lone.stream().map(name -> "[\"" + name + "\",0,[]]"))
            .collect(Collectors.joining("\n"));
    return cruet.load(
        new ByteArrayInputStream(text.getBytes(UTF_8)), "test", options.withUndirected(!directed));
  }

  public DirectedWeightedPseudograph<String, DefaultWeightedEdge> oracle() {
    var oracle =
        new DirectedWeightedPseudograph<String, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    names().forEach(oracle::addVertex);
    arcs()
        .forEach(
            edge ->
                oracle.setEdgeWeight(oracle.addEdge(edge.source(), edge.target()), edge.weight()));
    return oracle;
  }

  /** Returns the edges with each undirected one both ways, and a loop once. */
  public List<Edge> arcs() {
    Stream<Edge> back =
        edges.stream()
            .filter(edge -> !directed && !edge.source().equals(edge.target()))
            .map(edge -> new Edge(edge.target(), edge.source(), edge.weight()));
    return Stream.concat(edges.stream(), back).toList();
  }

  public Comparator<String> nameOrder() {
    return edges.get(0).source().startsWith("v")
        ? Comparator.naturalOrder()
        : Comparator.comparing(Long::valueOf);
  }

  /** Returns an expected value for every vertex, to compare with a whole result. */
  public Map<String, Object> byName(Function<String, Object> expected) {
    return names().stream().collect(Collectors.toMap(name -> name, expected));
  }

  /** Returns the vertices in the order of their names. */
  public List<String> names() {
    return Stream.concat(
            lone.stream(), edges.stream().flatMap(edge -> Stream.of(edge.source(), edge.target())))
        .distinct()
        .sorted(nameOrder())
        .toList();
  }
}
