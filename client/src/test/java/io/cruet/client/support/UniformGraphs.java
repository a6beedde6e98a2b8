package io.cruet.client.support;

import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded graphs of a chosen size, whose edges join any two vertices with equal chance. */
public final class UniformGraphs {
  private UniformGraphs() {}

  /** Returns a graph in which vertices are named from 0 up, and some may have no edge. */
  public static RandomGraph of(
      Random random, int vertices, int edges, boolean directed, DoubleSupplier weights) {
    return new RandomGraph(
        Stream.generate(
                () ->
                    new RandomGraph.Edge(
                        "" + random.nextInt(vertices),
                        "" + random.nextInt(vertices),
                        weights.getAsDouble()))
            .limit(edges)
            .toList(),
        directed,
        IntStream.range(0, vertices).mapToObj(String::valueOf).toList());
  }

  /**
   * Returns a graph that a priority spreads over four shards. A shard owns runs of 512 ids in a
   * dense graph, and of 4,096 in a sparse one.
   */
  public static RandomGraph forFourShards(Random random, boolean dense, DoubleSupplier weights) {
    return dense
        ? of(random, 2100, 17_000, random.nextBoolean(), weights)
        : of(random, 13_000, 20_000, random.nextBoolean(), weights);
  }
}
