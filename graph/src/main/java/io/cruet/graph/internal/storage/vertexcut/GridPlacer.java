package io.cruet.graph.internal.storage.vertexcut;

import java.util.stream.IntStream;

/**
 * The grid placement. The parts form a rectangle that is as square as their number allows. Each
 * vertex is hashed to a part, and its shard is that part's row and column. An edge goes to a part
 * that is in the shards of both endpoints.
 */
final class GridPlacer implements EdgePlacer {
  private final PartitionShares shares;
  private final PartitionLoads loads;
  private final long[] shards;

  GridPlacer(PartitionShares shares, PartitionLoads loads) {
    int count = shares.count();
    int rows =
        IntStream.rangeClosed(1, (int) Math.sqrt(count))
            .filter(divisor -> count % divisor == 0)
            .max()
            .orElseThrow();
    int columns = count / rows;
    this.shares = shares;
    this.loads = loads;
    this.shards = new long[count];
    for (int part = 0; part < count; part++) {
      for (int other = 0; other < count; other++) {
        shards[part] |=
            part / columns == other / columns || part % columns == other % columns
                ? 1L << other
                : 0;
      }
    }
  }

  @Override
  public int partOf(int source, int target) {
    return loads.add(
        loads.roomiest(shards[shares.byHash(source)] & shards[shares.byHash(target)]), 1);
  }
}
