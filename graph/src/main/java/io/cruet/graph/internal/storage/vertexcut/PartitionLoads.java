package io.cruet.graph.internal.storage.vertexcut;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tracks the number of edges placed on each part, relative to its share. */
final class PartitionLoads {
  /**
   * Parts may get ahead of their shares only so far that none ends more than this fraction short of
   * its own.
   */
  private static final double TOLERANCE = 0.08;

  private final double[] shares;
  private final long[] edges;
  private final double lead;
  private long placed;

  PartitionLoads(PartitionShares wanted, long total) {
    this.shares = IntStream.range(0, wanted.count()).mapToDouble(wanted::of).toArray();
    this.edges = new long[shares.length];
    this.lead = Math.max(1, TOLERANCE * DoubleStream.of(shares).min().orElseThrow() * total);
  }

  int count() {
    return shares.length;
  }

  /**
   * Returns how much room a part has: 1 if it has exactly its share of what has been placed, and 0
   * or less if it should get no more now.
   */
  double room(int part) {
    return (placed + lead - edges[part] / shares[part]) / lead;
  }

  /** Returns the part with the most room among those in a bit mask. */
  int roomiest(long parts) {
    int best = Long.numberOfTrailingZeros(parts);
    for (long rest = parts & (parts - 1); rest != 0; rest &= rest - 1) {
      int part = Long.numberOfTrailingZeros(rest);
      best = room(part) > room(best) ? part : best;
    }
    return best;
  }

  long all() {
    return -1L >>> (Long.SIZE - count());
  }

  int add(int part, long more) {
    edges[part] += more;
    placed += more;
    return part;
  }
}
