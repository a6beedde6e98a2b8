package io.cruet.master.internal;

import static io.cruet.graph.internal.cache.BlockCursor.longAt;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.cache.BlockCursor;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.protocol.internal.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Cuts the ids into contiguous ranges of equal weight. */
public final class Partitioner {
  private Partitioner() {}

  /**
   * Returns the ranges. Some are empty if there are few vertices, or one outweighs a whole share.
   */
  public static List<Range> cut(StoredGraph graph, int partitions, Balance balance) {
    try (BlockCursor<long[]> in = graph.offsets(Direction.IN).cursor();
        BlockCursor<long[]> out = graph.offsets(Direction.OUT).cursor()) {
      // Offsets are running totals already, so the weight below any id costs two reads.
      IntToDoubleFunction below =
          id ->
              balance.vertex() * id
                  + balance.inEdge() * longAt(in, id)
                  + balance.outEdge() * longAt(out, id);
      int count = graph.vertexCount();
      List<Range> ranges = new ArrayList<>();
      int start = 0;
      for (int i = 1; i <= partitions; i++) {
        int end =
            i == partitions
                ? count
                : nearest(below, below.applyAsDouble(count) * i / partitions, start, count);
        ranges.add(new Range(start, end));
        start = end;
      }
      return ranges;
    }
  }

  /**
   * Returns the id from {@code first} to {@code last} at which a rising function is nearest a goal.
   */
  private static int nearest(IntToDoubleFunction rising, double goal, int first, int last) {
    int low = first;
    int high = last;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (rising.applyAsDouble(middle) < goal) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    boolean earlier =
        low > first && goal - rising.applyAsDouble(low - 1) < rising.applyAsDouble(low) - goal;
    return earlier ? low - 1 : low;
  }
}
