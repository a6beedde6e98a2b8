package io.cruet.graph.internal.storage.build;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.keys.VertexKeys;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds one graph. Threads first add edges through their own {@link EdgeWriter}s; then {@link
 * #build} counts degrees, orders the vertices, and sorts the edges into place. The result depends
 * only on the edges, not on their order or on the number of threads. Closing a builder that has not
 * built leaves nothing in the store.
 */
public final class GraphBuilder implements AutoCloseable {
  private static final String RAW = "raw";

  /**
   * An input with more bytes than this for each edge that the heap can sort is surely too large.
   */
  private static final int MAX_BYTES_AN_EDGE = 24;

  private final Namespace namespace;
  private final ThreadPool pool;
  private final Progress progress;
  private final RegionGroup regions;
  private final EdgeSpool spool;
  private final VertexKeys keys;
  private final PerThread<EdgeWriter> oneWay;
  private final PerThread<EdgeWriter> twoWay;
  private int numbered;
  private boolean deferred;
  private @Nullable EdgeArray unsorted;
  private boolean handedOver;

  // What the writers have found, once they have finished.
  private @Nullable WeightType<?> weightType;
  private double minWeight = Double.POSITIVE_INFINITY;

  /** Starts a graph. The input's size, which may be a rough guess, sizes the table of names. */
  public GraphBuilder(Namespace namespace, ThreadPool pool, long inputBytes, Progress progress) {
    this(namespace, pool, inputBytes, progress, heapEdges(inputBytes, pool));
  }

  /** Starts a graph that is built in the store if it has more than {@code heapEdges} edges. */
  GraphBuilder(
      Namespace namespace, ThreadPool pool, long inputBytes, Progress progress, long heapEdges) {
    this.namespace = namespace;
    this.pool = pool;
    this.progress = progress;
    this.regions = new RegionGroup(namespace, GraphHeader.OWNER);
    this.spool = new EdgeSpool(namespace, "spool", 0, heapEdges);
    this.keys = new VertexKeys(inputBytes);
    this.oneWay = new PerThread<>(pool, thread -> new EdgeWriter(keys, spool, false));
    this.twoWay = new PerThread<>(pool, thread -> new EdgeWriter(keys, spool, true));
  }

  private static long heapEdges(long inputBytes, ThreadPool pool) {
    long most = CountingSorter.maxArcs(0, pool);
    return inputBytes / MAX_BYTES_AN_EDGE > most ? 0 : most;
  }

  /** Returns a thread's writer of one-way edges, or of edges that go both ways. */
  public EdgeWriter writer(int thread, boolean directed) {
    return (directed ? oneWay : twoWay).get(thread);
  }

  /**
   * Adds the vertices from 1 to {@code count} at no cost. It must come before any writer is asked
   * for.
   */
  public void numberVertices(int count) {
    keys.raiseDirectLimit(count + 1);
    numbered = count;
  }

  /**
   * Makes {@link #build} do only what a single job repays. It then leaves the edges as they came,
   * if it can, and somebody must take them.
   */
  public void deferSorting() {
    deferred = true;
  }

  /** Hands over the edges, if they have been left unsorted. */
  public Optional<EdgeArray> takeUnsorted() {
    handedOver = unsorted != null;
    return Optional.ofNullable(unsorted);
  }

  public boolean hasOneWayEdges() {
    return oneWay.all().stream().anyMatch(EdgeWriter::hasEdges);
  }

  public boolean hasTwoWayEdges() {
    return twoWay.all().stream().anyMatch(EdgeWriter::hasEdges);
  }

  /** Returns whether no vertex has been added. */
  public boolean isEmpty() {
    return numbered == 0
        && writers().stream()
            .noneMatch(writer -> writer.hasEdges() || !writer.declared().isEmpty());
  }

  private List<EdgeWriter> writers() {
    return Stream.concat(oneWay.all().stream(), twoWay.all().stream()).toList();
  }

  /**
   * Stores the graph, and returns how many of its vertices only edges have named. The builder is of
   * no further use.
   */
  public long build(boolean directed, boolean simplify) {
    BitSet declared = finishWriting();
    progress.report("Counting degrees", 0, 0);
    DegreeCounter counter = DegreeCounter.take(spool, keys, declared, directed, pool);
    progress.report("Ordering vertices", 0, 0);
    SortedNames names = SortedNames.of(keys, counter, pool);
    names.write(regions);
    VertexOrder order = VertexOrder.choose(names.slots(), counter, spool, keys, deferred, pool);
    order.write(regions);
    DegreeOffsets degrees = order.degrees(counter, minWeight);
    boolean onHeap =
        spool.isOnHeap() && degrees.arcs() <= CountingSorter.maxArcs(degrees.vertexCount(), pool);
    EdgeArray edges =
        new EdgeArray(
            namespace, spool, order.keyMap(keys), directed, weightType, onHeap ? degrees : null);
    long[] offsets = degrees.offsets(Direction.OUT);
    progress.report("Sorting edges", 0, 0);
    if (simplify) {
      degrees = sortAndSimplify(edges, offsets);
    } else if (deferred) {
      unsorted = edges;
    } else {
      edges.sortInto(regions, Direction.OUT.prefix(), Direction.OUT, () -> offsets, pool);
    }
    putOffsets(regions, Direction.OUT.prefix(), degrees.offsets(Direction.OUT));
    if (directed) {
      putOffsets(regions, Direction.IN.prefix(), degrees.offsets(Direction.IN));
    }
    new GraphHeader(
            degrees.vertexCount(),
            directed ? degrees.arcs() : (degrees.arcs() + degrees.loops()) / 2,
            degrees.loops(),
            directed,
            weightType,
            degrees.minWeight(),
            names.numeric(),
            order.isPermuted(),
            degrees.maxDegree(Direction.OUT),
            degrees.maxDegree(Direction.IN))
        .write(regions);
    regions.keep();
    return (long) degrees.vertexCount() - declared.cardinality();
  }

  /** Collects what the writers have found, and returns the slots of the declared vertices. */
  private BitSet finishWriting() {
    int directKeys = numbered + 1;
    int fitting = WeightType.ANY;
    for (EdgeWriter writer : writers()) {
      writer.flush();
      directKeys = Math.max(directKeys, writer.directKeys());
      fitting &= writer.fitting();
      minWeight = Math.min(minWeight, writer.minWeight());
    }
    keys.freeze(directKeys);
    weightType = WeightType.narrowest(fitting);
    minWeight = spool.edgeCount() == 0 ? 1 : minWeight;
    BitSet declared = new BitSet();
    declared.set(1, numbered + 1);
    writers().forEach(writer -> writer.declared().forEach(key -> declared.set(keys.slot(key))));
    return declared;
  }

  private static void putOffsets(RegionGroup into, String prefix, long[] offsets) {
    into.put(prefix + Adjacency.OFFSETS, ElementType.LONG, offsets, offsets.length);
  }

  private DegreeOffsets sortAndSimplify(EdgeArray edges, long[] offsets) {
    try (RegionGroup raw = new RegionGroup(namespace, RAW)) {
      putOffsets(raw, RAW, offsets);
      edges.sortInto(raw, RAW, Direction.OUT, () -> offsets, pool);
      ClockCache cache = ClockCache.borrowing((long) pool.size() << 22);
      try (BlockArray<long[]> starts = Adjacency.openOffsets(namespace, RAW, cache);
          Adjacency sorted = new Adjacency(namespace, RAW, starts, weightType, cache)) {
        return EdgeDeduplicator.build(namespace, regions, sorted, pool);
      }
    }
  }

  @Override
  public void close() {
    if (!handedOver) {
      spool.close();
    }
    regions.close();
  }
}
