package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.VertexNames;
import io.cruet.store.ElementType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives the vertices their ids. Where degrees are skewed, vertices are grouped by the power of two
 * of their degree, hubs first, so that the values which a superstep reads most share cache lines.
 * Within a group, and in a graph with even degrees, names keep their order, and with it whatever
 * locality the input had.
 */
final class VertexOrder {
  private final int[] slotOfRank;

  /** Null if ids are ranks. */
  private final int @Nullable [] rankOfId;

  private VertexOrder(int[] slotOfRank, int @Nullable [] rankOfId) {
    this.slotOfRank = slotOfRank;
    this.rankOfId = rankOfId;
  }

  static VertexOrder of(int[] slotOfRank, DegreeCounter counter) {
    if (!isSkewed(slotOfRank, counter)) {
      return new VertexOrder(slotOfRank, null);
    }
    int[] next = new int[Long.SIZE + 2];
    for (int slot : slotOfRank) {
      next[group(counter, slot) + 1]++;
    }
    Arrays.parallelPrefix(next, Integer::sum);
    int[] rankOfId = new int[slotOfRank.length];
    for (int rank = 0; rank < slotOfRank.length; rank++) {
      rankOfId[next[group(counter, slotOfRank[rank])]++] = rank;
    }
    return new VertexOrder(slotOfRank, rankOfId);
  }

  /** Degrees are skewed if vertices of over twice the mean degree hold a third of all edge ends. */
  private static boolean isSkewed(int[] slots, DegreeCounter counter) {
    long ends = 2 * counter.arcs();
    double threshold = 2.0 * ends / slots.length;
    long atHubs = 0;
    for (int slot : slots) {
      long degree = degree(counter, slot);
      atHubs += degree > threshold ? degree : 0;
    }
    return atHubs > ends / 3;
  }

  private static long degree(DegreeCounter counter, int slot) {
    return counter.outDegree(slot) + counter.inDegree(slot);
  }

  private static int group(DegreeCounter counter, int slot) {
    return Long.numberOfLeadingZeros(degree(counter, slot));
  }

  boolean grouped() {
    return rankOfId != null;
  }

  int[] idOfSlot(int slotCount) {
    int[] ids = new int[slotCount];
    for (int id = 0; id < slotOfRank.length; id++) {
      ids[slotOf(id)] = id;
    }
    return ids;
  }

  DegreeOffsets degrees(DegreeCounter counter) {
    return new DegreeOffsets(
            slotOfRank.length,
            id -> counter.outDegree(slotOf(id)),
            id -> counter.inDegree(slotOf(id)),
            counter.loops(),
            counter.minWeight())
        .checked(counter.arcs());
  }

  void write(RegionGroup regions) {
    if (rankOfId != null) {
      int[] idOfRank = new int[rankOfId.length];
      for (int id = 0; id < rankOfId.length; id++) {
        idOfRank[rankOfId[id]] = id;
      }
      regions.put(VertexNames.RANK_OF_ID, ElementType.INT, rankOfId, rankOfId.length);
      regions.put(VertexNames.ID_OF_RANK, ElementType.INT, idOfRank, idOfRank.length);
    }
  }

  private int slotOf(int id) {
    return slotOfRank[rankOfId == null ? id : rankOfId[id]];
  }
}
