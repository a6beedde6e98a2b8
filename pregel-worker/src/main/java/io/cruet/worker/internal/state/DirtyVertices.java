package io.cruet.worker.internal.state;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The vertices of a partition that may have changed since its last version. Threads may mark
 * vertices at once if they keep to different groups.
 */
public final class DirtyVertices {
  /** By group, a bit for each vertex. */
  public final long[] vertices;

  /** By group, a bit for each vertex that has set a field on one of its edges. */
  public final long[] edges;

  /** A bit for each group that may have marks. It keeps sparse steps cheap. */
  private final AtomicLongArray groups;

  DirtyVertices(VertexSpan span) {
    this.vertices = new long[span.groups()];
    this.edges = new long[span.groups()];
    this.groups = new AtomicLongArray((span.groups() + 63) >>> 6);
  }

  public void addGroup(int group) {
    if ((groups.get(group >>> 6) & 1L << group) == 0) {
      groups.accumulateAndGet(group >>> 6, 1L << group, (a, b) -> a | b);
    }
  }

  /** Lists the groups that have marks, and returns how many vertices are marked. */
  public long list(IntArrayList into) {
    long count = 0;
    for (int i = 0; i < groups.length(); i++) {
      for (long rest = groups.get(i); rest != 0; rest &= rest - 1) {
        int group = i << 6 | Long.numberOfTrailingZeros(rest);
        if (vertices[group] != 0) {
          into.add(group);
          count += Long.bitCount(vertices[group]);
        }
      }
    }
    return count;
  }

  /** Forgets all marks, which lie within the given groups. */
  public void clear(IntArrayList marked) {
    for (int i = 0; i < groups.length(); i++) {
      groups.setPlain(i, 0);
    }
    marked.forEach(
        group -> {
          vertices[group] = 0;
          edges[group] = 0;
        });
  }
}
