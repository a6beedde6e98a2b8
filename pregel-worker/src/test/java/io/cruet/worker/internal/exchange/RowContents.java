package io.cruet.worker.internal.exchange;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.RowRef;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a partition's row holds.
 *
 * @param sums the sum of its messages for each target
 * @param broadcasts the directions in which it has broadcasts to be pulled
 */
public record RowContents(Map<Integer, Long> sums, List<Direction> broadcasts) {
  public static RowContents read(Namespace job, RowRef row) {
    try (RowReader reader = new RowReader(job.open(row.region(), ElementType.LONG))) {
      Batch batch = new Batch();
      reader.refresh(row, batch);
      batch.await();
      Map<Integer, Long> sums = new HashMap<>();
      for (int slice = 0; slice < row.slices(); slice++) {
        reader.readPairs(
            slice,
            null,
            new long[1 << 10],
            (pairs, length) -> {
              for (int i = 0; i < length; i += 2) {
                sums.merge((int) pairs[i], pairs[i + 1], Long::sum);
              }
            });
      }
      return new RowContents(
          sums,
          Arrays.stream(Direction.values())
              .filter(direction -> reader.index.broadcastsStart(direction) != 0)
              .toList());
    }
  }
}
