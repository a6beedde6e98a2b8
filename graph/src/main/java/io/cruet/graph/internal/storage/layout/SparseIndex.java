package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * The offsets of a range of vertices of which few have edges, after Gemini. A bitmap says which do,
 * so asking costs no offset. It is doubly compressed: offsets are kept only for those vertices, and
 * a second bitmap lists the groups of 64 that have any.
 */
public final class SparseIndex {
  private static final int SAMPLES = 1024;

  private final int firstGroup;
  private final long[] having;
  private final long[] groups;

  /** By group: how many vertices with edges come before it. */
  private final int[] before;

  private final LongArrayList starts = new LongArrayList();

  public SparseIndex(BlockArray<long[]> offsets, int start, int end) {
    this.firstGroup = start >>> 6;
    this.having = new long[((end + 63) >>> 6) - firstGroup];
    this.before = new int[having.length];
    this.groups = new long[(end >>> 12) + 1];
    try (BlockCursor<long[]> cursor = offsets.cursor()) {
      for (int vertex = start; vertex < end; vertex++) {
        int group = (vertex >>> 6) - firstGroup;
        before[group] = vertex % 64 == 0 ? starts.size() : before[group];
        long offset = BlockCursor.longAt(cursor, vertex);
        if (offset < BlockCursor.longAt(cursor, vertex + 1L)) {
          having[group] |= 1L << vertex;
          groups[vertex >>> 12] |= 1L << (vertex >>> 6);
          starts.add(offset);
        }
      }
      starts.add(BlockCursor.longAt(cursor, end));
    }
  }

  /** Returns whether, to judge by a sample, under half of some vertices have edges. */
  public static boolean suits(BlockArray<long[]> offsets, int start, int end) {
    int samples = Math.min(SAMPLES, end - start);
    int withEdges = 0;
    try (BlockCursor<long[]> cursor = offsets.cursor()) {
      for (int i = 0; i < samples; i++) {
        long vertex = start + (long) ((end - start) * (i + i * Math.E % 1) / samples);
        withEdges +=
            BlockCursor.longAt(cursor, vertex) < BlockCursor.longAt(cursor, vertex + 1) ? 1 : 0;
      }
    }
    return 2 * withEdges < samples;
  }

  /** Returns a bit for each vertex with edges in an id's group. */
  public long havingAround(int id) {
    return having[(id >>> 6) - firstGroup];
  }

  /** Returns a bit for each group with edges, among the 64 groups around an id. */
  public long groupsAround(int id) {
    return groups[id >>> 12];
  }

  /**
   * Gives the offsets of the vertices from {@code first} to {@code end}. All but the last lie in
   * one group.
   */
  void expand(int first, int end, long[] into) {
    long bits = havingAround(first);
    int rank = before[(first >>> 6) - firstGroup] + Long.bitCount(bits & ((1L << first) - 1));
    for (int vertex = first; vertex < end; vertex++) {
      into[vertex - first] = starts.getLong(rank);
      rank += (int) (bits >>> vertex) & 1;
    }
    into[end - first] = starts.getLong(rank);
  }
}
