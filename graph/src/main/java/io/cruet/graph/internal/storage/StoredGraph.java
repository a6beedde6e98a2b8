package io.cruet.graph.internal.storage;

import static io.cruet.graph.internal.storage.cache.BlockCursor.longAt;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.VertexNames;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.store.Namespace;

/** An immutable graph in the store. It is safe for any number of threads; its cursors are not. */
public final class StoredGraph implements AutoCloseable {
  private final Namespace namespace;
  private final ClockCache cache;

  private final GraphHeader header;
  private final VertexNames names;

  private final BlockArray<long[]> outOffsets;
  private final BlockArray<long[]> inOffsets;
  private final EdgeLayouts layouts;
  private volatile boolean forOneJob;

  /**
   * Opens the graph in a namespace. Missing layouts are built on demand with {@code threads}
   * threads.
   */
  public StoredGraph(Namespace namespace, ClockCache cache, int threads) {
    this.namespace = namespace;
    this.cache = cache;
    this.layouts = new EdgeLayouts(this, threads);
    this.header = GraphHeader.read(namespace);
    this.names = new VertexNames(namespace, header, cache);

    this.outOffsets = Adjacency.openOffsets(namespace, Direction.OUT.prefix(), cache);
    this.inOffsets =
        header.directed()
            ? Adjacency.openOffsets(namespace, Direction.IN.prefix(), cache)
            : outOffsets;
  }

  public String name() {
    return namespace.name();
  }

  public ClockCache cache() {
    return cache;
  }

  public GraphHeader header() {
    return header;
  }

  public int vertexCount() {
    return (int) header.vertices();
  }

  public VertexNames names() {
    return names;
  }

  /** Returns the edge offsets, which are the prefix sums of the degrees. This builds no layout. */
  public BlockArray<long[]> offsets(Direction direction) {
    return direction == Direction.OUT ? outOffsets : inOffsets;
  }

  /** Returns the sum of the degrees of the vertices from {@code start} up to {@code end}. */
  public long edgesIn(Direction direction, int start, int end) {
    try (BlockCursor<long[]> totals = offsets(direction).cursor()) {
      return longAt(totals, end) - longAt(totals, start);
    }
  }

  /** Returns the adjacency arrays, and builds them if nobody has. */
  public Adjacency edges(Direction direction) {
    return layouts.edges(direction);
  }

  public EdgeLayouts layouts() {
    return layouts;
  }

  /**
   * Records that only one job will run on this graph, so no later job will reuse what it builds.
   */
  public void useForOneJob() {
    forOneJob = true;
  }

  public boolean isForOneJob() {
    return forOneJob;
  }

  public Namespace namespace() {
    return namespace;
  }

  /** Returns the size of the names, the offsets, and the edges in each direction that is in use. */
  public long bytes() {
    WeightType<?> weights = header.weightType();
    long edges =
        header.arcs() * (Integer.BYTES + (weights == null ? 0 : weights.element().bytes()));
    boolean both =
        header.directed() && layouts.isAtHand(Direction.OUT) && layouts.isAtHand(Direction.IN);
    return names.bytes()
        + outOffsets.bytes()
        + (header.directed() ? inOffsets.bytes() : 0)
        + (both ? 2 : 1) * edges;
  }

  /** Frees the graph's regions, layouts and properties, and closes it. */
  public void drop() {
    namespace.releaseAll(
        owner -> owner.equals(GraphHeader.OWNER) || owner.startsWith(EdgeLayouts.OWNER));
    PropertyTable.releaseAll(namespace);
    close();
  }

  @Override
  public void close() {
    names.close();
    layouts.close();
    outOffsets.close();
    inOffsets.close();
  }
}
