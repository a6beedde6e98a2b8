package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import org.jspecify.annotations.Nullable;

/**
 * The edges of every vertex in one direction, as compressed rows. Those of vertex {@code v} lie
 * from {@code offsets[v]} up to {@code offsets[v + 1]}, ordered by neighbour and then by weight.
 */
public final class Adjacency implements AutoCloseable {
  public static final String OFFSETS = ".offsets";
  public static final String NEIGHBORS = ".neighbors";
  public static final String WEIGHTS = ".weights";

  private record Weights<A>(WeightType<A> type, BlockArray<A> array) {
    static <A> Weights<A> open(Namespace graph, String name, WeightType<A> type, ClockCache cache) {
      return new Weights<>(type, new BlockArray<>(graph.open(name, type.element()), cache));
    }

    WeightCursor<A> cursor() {
      return new WeightCursor<>(type, array.cursor());
    }
  }

  private final BlockArray<long[]> offsets;
  private final BlockArray<int[]> neighbors;
  private final @Nullable Weights<?> weights;

  /** Opens the edges. The offsets remain the caller's. */
  public Adjacency(
      Namespace graph,
      String prefix,
      BlockArray<long[]> offsets,
      @Nullable WeightType<?> weightType,
      ClockCache cache) {
    this.offsets = offsets;
    this.neighbors = new BlockArray<>(graph.open(prefix + NEIGHBORS, ElementType.INT), cache);
    this.weights =
        weightType == null ? null : Weights.open(graph, prefix + WEIGHTS, weightType, cache);
  }

  /** Opens the offsets alone. They exist in both directions, even before any edges are sorted. */
  public static BlockArray<long[]> openOffsets(Namespace graph, String prefix, ClockCache cache) {
    return new BlockArray<>(graph.open(prefix + OFFSETS, ElementType.LONG), cache);
  }

  public int vertexCount() {
    return (int) offsets.length() - 1;
  }

  public @Nullable WeightType<?> weightType() {
    return weights == null ? null : weights.type();
  }

  /**
   * Starts fetching the edges from one offset up to another, as far as they exist and the cache has
   * room to spare.
   */
  public void prefetch(long from, long to, boolean withWeights) {
    neighbors.prefetch(from, to);
    if (withWeights && weights != null) {
      weights.array().prefetch(from, to);
    }
  }

  /** Returns a cursor. One made without weights never fetches them, and reports each as 1. */
  public EdgeCursor cursor(boolean withWeights) {
    return new EdgeCursor(
        offsets.cursor(),
        neighbors.cursor(),
        withWeights && weights != null ? weights.cursor() : null);
  }

  /** Returns a reader. One made without weights never fetches them, and reports each as 1. */
  public EdgeReader reader(boolean withWeights) {
    return withWeights && weights != null
        ? new EdgeReader(offsets, neighbors, weights.array(), weights.type())
        : new EdgeReader(offsets, neighbors, null, null);
  }

  @Override
  public void close() {

    neighbors.close();
    if (weights != null) {
      weights.array().close();
    }
  }
}
