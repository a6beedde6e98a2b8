package io.cruet.graph.internal.build;

import io.cruet.graph.internal.layout.Names;
import io.cruet.graph.internal.layout.RegionGroup;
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

  static VertexOrder of(int[] slotOfRank, Census census) {
    if (!isSkewed(slotOfRank, census)) {
      return new VertexOrder(slotOfRank, null);
    }
    int[] next = new int[Long.SIZE + 2];
    for (int slot : slotOfRank) {
      next[group(census, slot) + 1]++;
    }
    Arrays.parallelPrefix(next, Integer::sum);
    int[] rankOfId = new int[slotOfRank.length];
    for (int rank = 0; rank < slotOfRank.length; rank++) {
      rankOfId[next[group(census, slotOfRank[rank])]++] = rank;
    }
    return new VertexOrder(slotOfRank, rankOfId);
  }

  /** Degrees are skewed if vertices of over twice the mean degree hold a third of all edge ends. */
  private static boolean isSkewed(int[] slots, Census census) {
    long ends = 2 * census.arcs();
    double threshold = 2.0 * ends / slots.length;
    long atHubs = 0;
    for (int slot : slots) {
      long degree = degree(census, slot);
      atHubs += degree > threshold ? degree : 0;
    }
    return atHubs > ends / 3;
  }

  private static long degree(Census census, int slot) {
    return census.outDegree(slot) + census.inDegree(slot);
  }

  private static int group(Census census, int slot) {
    return Long.numberOfLeadingZeros(degree(census, slot));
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

  Degrees degrees(Census census) {
    return new Degrees(
            slotOfRank.length,
            id -> census.outDegree(slotOf(id)),
            id -> census.inDegree(slotOf(id)),
            census.loops(),
            census.minWeight())
        .checked(census.arcs());
  }

  void write(RegionGroup regions) {
    if (rankOfId != null) {
      int[] idOfRank = new int[rankOfId.length];
      for (int id = 0; id < rankOfId.length; id++) {
        idOfRank[rankOfId[id]] = id;
      }
      regions.put(Names.RANK_OF_ID, ElementType.INT, rankOfId, rankOfId.length);
      regions.put(Names.ID_OF_RANK, ElementType.INT, idOfRank, idOfRank.length);
    }
  }

  private int slotOf(int id) {
    return slotOfRank[rankOfId == null ? id : rankOfId[id]];
  }
}
