package io.cruet.graph.internal;

import static io.cruet.graph.internal.cache.BlockCursor.longAt;

import io.cruet.graph.internal.build.Transposer;
import io.cruet.graph.internal.cache.BlockArray;
import io.cruet.graph.internal.cache.BlockCursor;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.layout.Adjacency;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.GraphHeader;
import io.cruet.graph.internal.layout.Names;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.store.Namespace;
import org.jspecify.annotations.Nullable;

/** An immutable graph in the store. It is safe for any number of threads; its cursors are not. */
public final class StoredGraph implements AutoCloseable {
  private final Namespace namespace;
  private final ClockCache cache;
  private final int threads;
  private final GraphHeader header;
  private final Names names;
  private final Adjacency out;
  private final BlockArray<long[]> outOffsets;
  private final BlockArray<long[]> inOffsets;
  private volatile @Nullable Adjacency in;
  private volatile long prepareNanos;

  /** Opens the graph in a namespace. In-edges, if they are missing, get that many threads. */
  public StoredGraph(Namespace namespace, ClockCache cache, int threads) {
    this.namespace = namespace;
    this.cache = cache;
    this.threads = threads;
    this.header = GraphHeader.read(namespace);
    this.names = new Names(namespace, header, cache);
    this.out = new Adjacency(namespace, Direction.OUT.prefix(), header.weightType(), cache);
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

  public Names names() {
    return names;
  }

  /** Returns the running totals of the degrees. Asking for them builds nothing. */
  public BlockArray<long[]> offsets(Direction direction) {
    return direction == Direction.OUT ? outOffsets : inOffsets;
  }

  /** Returns the sum of the degrees of the vertices from {@code start} up to {@code end}. */
  public long edgesIn(Direction direction, int start, int end) {
    try (BlockCursor<long[]> totals = offsets(direction).cursor()) {
      return longAt(totals, end) - longAt(totals, start);
    }
  }

  /** Returns the edges. The first call for a directed graph's in-edges builds them. */
  public Adjacency edges(Direction direction) {
    if (direction == Direction.OUT || !header.directed()) {
      return out;
    }
    Adjacency built = in;
    return built == null ? openInEdges() : built;
  }

  /** Returns whether asking for in-edges would build nothing. */
  public boolean hasInEdges() {
    return in != null || !header.directed() || Transposer.isBuilt(namespace);
  }

  public Namespace namespace() {
    return namespace;
  }

  /** Returns the time that this object has spent building in-edges. */
  public long prepareNanos() {
    return prepareNanos;
  }

  /** Returns the size of what is in the store now. */
  public long bytes() {
    Adjacency built = in;
    long inBytes = built != null ? built.bytes() : header.directed() ? inOffsets.bytes() : 0;
    return names.bytes() + out.bytes() + inBytes;
  }

  private synchronized Adjacency openInEdges() {
    Adjacency built = in;
    if (built == null) {
      long start = System.nanoTime();
      if (!Transposer.isBuilt(namespace)) {
        namespace.exclusively(Transposer.OWNER, this::buildInEdges);
      }
      built = new Adjacency(namespace, Direction.IN.prefix(), header.weightType(), cache);
      in = built;
      prepareNanos = System.nanoTime() - start;
    }
    return built;
  }

  private void buildInEdges() {
    if (!Transposer.isBuilt(namespace)) {
      // The caller may be inside a task of another team, so the build has threads of its own.
      try (Team team = new Team(threads)) {
        Transposer.build(namespace, out, inOffsets, team);
      }
    }
  }

  /** Lets go of the graph on behalf of its owner, and closes it. */
  public void drop() {
    namespace.release(GraphHeader.OWNER);
    namespace.release(Transposer.OWNER);
    PropertyTable.releaseAll(namespace);
    close();
  }

  @Override
  public synchronized void close() {
    names.close();
    out.close();
    outOffsets.close();
    inOffsets.close();
    Adjacency built = in;
    if (built != null) {
      built.close();
    }
  }
}
