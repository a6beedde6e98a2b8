package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.keys.VertexKeys;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.VertexNames;
import io.cruet.store.ElementType;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Gives the vertices their ids, so that the values which a superstep reads together share cache
 * lines. It starts from the order of the names, and leaves that only for a measured reason.
 *
 * <ul>
 *   <li>If breadth-first clusters give clearly more edges two ends with close ids, it takes those.
 *   <li>If degrees are skewed and neither order has locality, it groups vertices by degree.
 *   <li>Otherwise the names keep their order, and with it the locality of the input.
 * </ul>
 *
 * <p>An order with locality is then sorted by degree within short windows, which lets the processor
 * predict the end of each vertex's loop over its edges. Every measure is a count over all edges or
 * vertices, so the ids depend neither on the order of the edges nor on the number of threads.
 */
final class VertexOrder {
  /** The values of fewer vertices than this fit in a core's own cache in any order. */
  private static final int SMALL_GRAPH = 1 << 16;

  /** With fewer vertices than this, one job gains less by any order than renumbering costs. */
  private static final int SMALL_FOR_ONE_JOB = 1 << 19;

  /** An edge is short if the ids of its ends differ by less than this. */
  private static final int SHORT_EDGE = BreadthFirstOrder.CLUSTER_SIZE;

  /** An order has locality if at least this share of the edges is short. */
  private static final double LOCAL_SHARE = 0.5;

  /** Clusters replace the order of the names if they raise the share of short edges by this. */
  private static final double MIN_GAIN = 0.1;

  /** Skewed graphs seldom have good clusters, so the search is skipped where it takes seconds. */
  private static final long MAX_SKEWED_ARCS = 1 << 25;

  private final int[] slotOfRank;

  /** Null if ids are ranks. */
  private final int @Nullable [] rankOfId;

  private VertexOrder(int[] slotOfRank, int @Nullable [] rankOfId) {
    this.slotOfRank = slotOfRank;
    this.rankOfId = rankOfId;
  }

  /**
   * Chooses the order.
   *
   * @param oneJob whether the time spent on ordering must be won back within a single job
   */
  static VertexOrder choose(
      int[] slotOfRank,
      DegreeCounter counter,
      EdgeSpool spool,
      VertexKeys keys,
      boolean oneJob,
      ThreadPool pool) {
    VertexOrder byName = new VertexOrder(slotOfRank, null);
    int vertices = slotOfRank.length;
    if (oneJob && vertices >= SMALL_GRAPH && vertices < SMALL_FOR_ONE_JOB) {
      return byName;
    }
    DegreeOrder degrees = new DegreeOrder(slotOfRank, counter);
    boolean skewed = degrees.isSkewed();
    if (vertices < SMALL_GRAPH || (oneJob && !skewed)) {
      return skewed ? new VertexOrder(slotOfRank, degrees.hubsFirst()) : byName;
    }
    boolean mayCluster = !oneJob && (!skewed || counter.arcs() <= MAX_SKEWED_ARCS);
    if (!mayCluster && surelyLacksLocality(slotOfRank, counter, spool, keys)) {
      return new VertexOrder(slotOfRank, degrees.hubsFirst());
    }
    KeyMap ranks = byName.keyMap(keys);
    double share = shareOfShortEdges(spool, ranks, pool);
    if (mayCluster && share < (skewed ? LOCAL_SHARE : 1 - MIN_GAIN)) {
      int[] clustered = BreadthFirstOrder.of(slotOfRank, counter, spool, ranks, pool);
      KeyMap ids = new VertexOrder(slotOfRank, clustered).keyMap(keys);
      double needed = Math.max(share + MIN_GAIN, skewed ? LOCAL_SHARE : 0);
      if (shareOfShortEdges(spool, ids, pool) >= needed) {
        return new VertexOrder(slotOfRank, degrees.sortWindows(clustered, pool));
      }
    }
    if (skewed && share < LOCAL_SHARE) {
      return new VertexOrder(slotOfRank, degrees.hubsFirst());
    }
    return oneJob ? byName : new VertexOrder(slotOfRank, degrees.sortWindows(null, pool));
  }

  /**
   * Returns true if the counting of degrees has already shown that too few edges are short, which
   * saves a pass over them. It has if the names are so dense that every short edge is a close one.
   */
  private static boolean surelyLacksLocality(
      int[] slotOfRank, DegreeCounter counter, EdgeSpool spool, VertexKeys keys) {
    boolean sure = keys.areAllDirect() && counter.closeEdges() < LOCAL_SHARE * spool.edgeCount();
    for (int rank = SHORT_EDGE; sure && rank < slotOfRank.length; rank++) {
      sure = slotOfRank[rank] - slotOfRank[rank - SHORT_EDGE] <= DegreeCounter.CLOSE_SLOTS;
    }
    return sure;
  }

  private static double shareOfShortEdges(EdgeSpool spool, KeyMap ids, ThreadPool pool) {
    AtomicLong count = new AtomicLong();
    spool.forEachBatch(
        pool,
        false,
        (thread, batch) -> {
          ids.translate(batch);
          count.addAndGet(countShortEdges(batch));
        });
    return (double) count.get() / Math.max(1, spool.edgeCount());
  }

  private static int countShortEdges(EdgeBatch batch) {
    int count = 0;
    for (int i = 0; i < batch.size; i++) {
      count += (Math.abs(batch.sources[i] - batch.targets[i]) - SHORT_EDGE) >>> 31;
    }
    return count;
  }

  /** Returns whether ids differ from ranks. */
  boolean isPermuted() {
    return rankOfId != null;
  }

  KeyMap keyMap(VertexKeys keys) {
    if (rankOfId == null && slotOfRank.length == keys.slotCount() && keys.areAllDirect()) {
      return new KeyMap(keys.directSlots(), null);
    }
    return new KeyMap(keys.directSlots(), inverse(slotOfId(), keys.slotCount()));
  }

  DegreeOffsets degrees(DegreeCounter counter, double minWeight) {
    return DegreeOffsets.of(slotOfId(), counter, minWeight);
  }

  void write(RegionGroup regions) {
    if (rankOfId != null) {
      int count = rankOfId.length;
      regions.put(VertexNames.RANK_OF_ID, ElementType.INT, rankOfId, count);
      regions.put(VertexNames.ID_OF_RANK, ElementType.INT, inverse(rankOfId, count), count);
    }
  }

  private int[] slotOfId() {
    if (rankOfId == null) {
      return slotOfRank;
    }
    int[] slots = new int[rankOfId.length];
    for (int id = 0; id < slots.length; id++) {
      slots[id] = slotOfRank[rankOfId[id]];
    }
    return slots;
  }

  private static int[] inverse(int[] values, int length) {
    int[] indices = new int[length];
    for (int i = 0; i < values.length; i++) {
      indices[values[i]] = i;
    }
    return indices;
  }
}
