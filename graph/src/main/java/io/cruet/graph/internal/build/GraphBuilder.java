package io.cruet.graph.internal.build;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.layout.Adjacency;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.GraphHeader;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds one graph. Threads first add edges through their own {@link EdgeWriter}s; then {@link
 * #build} counts degrees, orders the vertices, and sorts the edges into place. The result depends
 * only on the edges, not on their order or on the number of threads. Closing a builder that has not
 * built leaves nothing in the store.
 */
public final class GraphBuilder implements AutoCloseable {
  private static final String RAW = "raw";

  private final Namespace namespace;
  private final Team team;
  private final Progress progress;
  private final RegionGroup regions;
  private final EdgeSpool spool;
  private final VertexKeys keys;
  private final PerThread<EdgeWriter> oneWay;
  private final PerThread<EdgeWriter> twoWay;
  private int numbered;

  /** Starts a graph. The input's size, which may be a rough guess, sizes the table of names. */
  public GraphBuilder(Namespace namespace, Team team, long inputBytes, Progress progress) {
    this.namespace = namespace;
    this.team = team;
    this.progress = progress;
    this.regions = new RegionGroup(namespace, GraphHeader.OWNER);
    this.spool = new EdgeSpool(namespace);
    this.keys = new VertexKeys(inputBytes);
    this.oneWay = new PerThread<>(team, thread -> new EdgeWriter(keys, spool, false));
    this.twoWay = new PerThread<>(team, thread -> new EdgeWriter(keys, spool, true));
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
    writers().forEach(EdgeWriter::flush);
    keys.freeze(
        writers().stream().mapToInt(EdgeWriter::directKeys).reduce(numbered + 1, Math::max));
    BitSet declared = new BitSet();
    declared.set(1, numbered + 1);
    writers().forEach(writer -> writer.declared().forEach(key -> declared.set(keys.slot(key))));
    progress.report("Counting degrees", 0, 0);
    Census census = Census.take(spool, keys, declared, directed, team);
    progress.report("Ordering vertices", 0, 0);
    SortedNames names = SortedNames.of(keys, census, team);
    names.write(regions);
    VertexOrder order = VertexOrder.of(names.slots(), census);
    order.write(regions);
    Degrees degrees = order.degrees(census);
    progress.report("Sorting edges", 0, 0);
    if (simplify) {
      degrees = sortAndSimplify(order, degrees, directed);
    } else {
      sort(regions, Direction.OUT.prefix(), order, degrees, directed);
    }
    if (directed) {
      regions.put(
          Direction.IN.prefix() + Adjacency.OFFSETS,
          ElementType.LONG,
          degrees.inOffsets(),
          degrees.inOffsets().length);
    }
    new GraphHeader(
            degrees.vertexCount(),
            directed ? degrees.arcs() : (degrees.arcs() + degrees.loops()) / 2,
            degrees.loops(),
            directed,
            spool.weightType(),
            degrees.minWeight(),
            names.numeric(),
            order.grouped(),
            Degrees.largest(degrees.outOffsets()),
            Degrees.largest(degrees.inOffsets()))
        .write(regions);
    regions.keep();
    return (long) degrees.vertexCount() - declared.cardinality();
  }

  private Degrees sortAndSimplify(VertexOrder order, Degrees degrees, boolean directed) {
    try (RegionGroup raw = new RegionGroup(namespace, RAW)) {
      sort(raw, RAW, order, degrees, directed);
      ClockCache cache = ClockCache.borrowing((long) team.size() << 22);
      try (Adjacency edges = new Adjacency(namespace, RAW, spool.weightType(), cache)) {
        return Simplifier.build(namespace, regions, edges, team);
      }
    }
  }

  private void sort(
      RegionGroup into, String prefix, VertexOrder order, Degrees degrees, boolean directed) {
    long[] offsets = degrees.outOffsets();
    into.put(prefix + Adjacency.OFFSETS, ElementType.LONG, offsets, offsets.length);
    int[] idOfSlot = order.idOfSlot(keys.slotCount());
    try (EdgeSorter sorter =
        new EdgeSorter(namespace, into, prefix, offsets, spool.weightType(), team)) {
      PerThread<EdgeBatch> batches = new PerThread<>(team, thread -> new EdgeBatch());
      team.forEach(
          spool.batchCount(),
          (thread, index) -> {
            EdgeBatch batch = batches.get(thread);
            spool.read(index, batch, true);
            batch.translate(keys, idOfSlot);
            Scatter scatter = sorter.scatter(thread);
            for (int i = 0; i < batch.size; i++) {
              scatter.add(batch.sources[i], batch.targets[i], batch.weights[i]);
              if ((batch.twoWay || !directed) && batch.sources[i] != batch.targets[i]) {
                scatter.add(batch.targets[i], batch.sources[i], batch.weights[i]);
              }
            }
          });
      spool.close();
      sorter.finish();
    }
  }

  @Override
  public void close() {
    spool.close();
    regions.close();
  }
}
