package io.cruet.graph.internal.storage.vertexcut;

/**
 * PowerGraph's greedy placement. It prefers a part that already has both endpoints, then one that
 * has either, then any part. Among equals it takes the least loaded.
 */
final class ObliviousPlacer implements EdgePlacer {
  private final long[] holders;
  private final PartitionLoads loads;

  ObliviousPlacer(int vertices, PartitionLoads loads) {
    this.holders = new long[vertices];
    this.loads = loads;
  }

  @Override
  public int partOf(int source, int target) {
    int part = withRoom(holders[source] & holders[target]);
    part = part >= 0 ? part : withRoom(holders[source] | holders[target]);
    part = part >= 0 ? part : loads.roomiest(loads.all());
    holders[source] |= 1L << part;
    holders[target] |= 1L << part;
    return loads.add(part, 1);
  }

  private int withRoom(long parts) {
    int best = parts == 0 ? -1 : loads.roomiest(parts);
    return best >= 0 && loads.room(best) > 0 ? best : -1;
  }
}
