package io.cruet.client;

import io.cruet.graph.ReadOptions;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A seeded graph with loops, repeats and hubs, which is now and then large enough for many slices.
 */
record RandomGraph(List<Edge> edges, boolean directed) {
  record Edge(String source, String target, double weight) {}

  static RandomGraph of(Random random) {
    int vertices = random.nextInt(8) == 0 ? 12_000 : 1 + random.nextInt(200);
    int count = 1 + (int) (vertices * (0.3 + 4 * random.nextDouble()));
    double skew = random.nextBoolean() ? 1 : 3;
    String prefix = random.nextBoolean() ? "" : "v";
    Supplier<String> name =
        () -> prefix + 7 * (int) (vertices * Math.pow(random.nextDouble(), skew));
    return new RandomGraph(
        Stream.generate(() -> new Edge(name.get(), name.get(), random.nextInt(40) / 4.0))
            .limit(count)
            .toList(),
        random.nextInt(3) > 0);
  }

  Graph loadInto(Rig rig) {
    String text =
        edges.stream()
            .map(edge -> edge.source() + " " + edge.target() + " " + edge.weight())
            .collect(Collectors.joining("\n"));
    return rig.load(text, ReadOptions.defaults().withUndirected(!directed));
  }

  /** Returns the edges with each undirected one both ways, and a loop once. */
  List<Edge> arcs() {
    Stream<Edge> back =
        edges.stream()
            .filter(edge -> !directed && !edge.source().equals(edge.target()))
            .map(edge -> new Edge(edge.target(), edge.source(), edge.weight()));
    return Stream.concat(edges.stream(), back).toList();
  }

  Comparator<String> nameOrder() {
    return edges.get(0).source().startsWith("v")
        ? Comparator.naturalOrder()
        : Comparator.comparing(Long::valueOf);
  }

  /** Returns the vertices in the order of their names. */
  List<String> names() {
    return edges.stream()
        .flatMap(edge -> Stream.of(edge.source(), edge.target()))
        .distinct()
        .sorted(nameOrder())
        .toList();
  }
}
