package io.cruet.worker.internal.message;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToLongFunction;

/**
 * One shard of a partition's inbox, while a program's {@link io.cruet.api.Priority} is followed.
 * The inbox keeps the best message that each vertex has had, and the shard queues its own vertices
 * in a ring of buckets. Only the thread that has a shard writes to its vertices; a message for
 * another shard waits in a list until the next round.
 */
public final class PriorityInbox {
  /** A bucket further ahead than this is treated as the last one in the ring. */
  private static final int BUCKETS = 1 << 10;

  /** Keeps sums of a level and a number of buckets from overflowing. */
  private static final long MAX_LEVEL = 1L << 62;

  final Inbox inbox;
  private final int shard;

  /** Ids go to the shards in turn, in runs whose length is two to this power. */
  private final int runShift;

  private final int shardMask;
  private final int[][] buckets = new int[BUCKETS][0];
  private final int[] sizes = new int[BUCKETS];

  /**
   * Pairs of target and message: by the shard that they are for, and by the shard that they came
   * from.
   */
  private final LongArrayList[] outgoing;

  private final LongArrayList[] incoming;

  /** The current bucket's number. */
  private long level;

  /** How many of the current bucket's entries have been taken. */
  private int taken;

  private long queued;

  /** Makes one of a number of shards, which must be a power of two. */
  public PriorityInbox(Inbox inbox, int shard, int shards, int runShift) {
    this.inbox = inbox;
    this.shard = shard;
    this.shardMask = shards - 1;
    this.runShift = runShift;
    this.outgoing = new LongArrayList[shards];
    this.incoming = new LongArrayList[shards];
    Arrays.setAll(outgoing, i -> new LongArrayList());
    Arrays.setAll(incoming, i -> new LongArrayList());
  }

  public int shardOf(int vertex) {
    return vertex >>> runShift & shardMask;
  }

  boolean owns(int vertex) {
    return shardOf(vertex) == shard;
  }

  /** Sets an improved message for one of its own vertices. */
  void improve(int vertex, long message, long bucket) {
    int slot = inbox.buffer.slotOf(vertex);
    inbox.buffer.words[slot] = message;
    inbox.buffer.present[slot >>> 6] |= 1L << slot;
    enqueue(vertex, bucket);
  }

  /**
   * Queues one of its own vertices. An earlier entry for it stays, and is passed over in its turn.
   */
  public void enqueue(int vertex, long bucket) {
    int index = (int) Math.min(Math.max(bucket, level), level + BUCKETS - 1) & (BUCKETS - 1);
    int size = sizes[index];
    if (size == buckets[index].length) {
      buckets[index] = Arrays.copyOf(buckets[index], Math.max(16, 2 * size));
    }
    buckets[index][size] = vertex;
    sizes[index] = size + 1;
    queued++;
  }

  void forward(int vertex, long message) {
    LongArrayList pairs = outgoing[shardOf(vertex)];
    pairs.add(vertex);
    pairs.add(message);
  }

  /**
   * Hands what it has forwarded to the other shards, and returns how many messages that is. No
   * thread may be at work on any of them.
   */
  public int handOver(List<PriorityInbox> shards) {
    int messages = 0;
    for (int other = 0; other < outgoing.length; other++) {
      LongArrayList pairs = outgoing[other];
      messages += pairs.size() / 2;
      outgoing[other] = shards.get(other).incoming[shard];
      shards.get(other).incoming[shard] = pairs;
    }
    return messages;
  }

  /** Takes in what the other shards have handed over. */
  public void receive(MessageLoops loops, DoubleToLongFunction priority) {
    for (LongArrayList pairs : incoming) {
      loops.offer(pairs.elements(), pairs.size(), this, priority);
      pairs.clear();
    }
  }

  /** Returns how many entries of the current bucket have yet to be taken. */
  public int ready() {
    return sizes[(int) level & (BUCKETS - 1)] - taken;
  }

  /** Moves entries of the current bucket to an array, as many as fit, and returns how many. */
  public int take(int[] into) {
    int index = (int) level & (BUCKETS - 1);
    int count = Math.min(into.length, ready());
    System.arraycopy(buckets[index], taken, into, 0, count);
    taken += count;
    queued -= count;
    if (taken == sizes[index]) {
      sizes[index] = 0;
      taken = 0;
    }
    return count;
  }

  /** Returns the lowest bucket that has entries, or {@link Long#MAX_VALUE} if none has. */
  public long lowestBucket() {
    if (queued == 0) {
      return Long.MAX_VALUE;
    }
    long lowest = level;
    while (sizes[(int) lowest & (BUCKETS - 1)] == 0) {
      lowest++;
    }
    return lowest;
  }

  /** Makes a bucket the current one. No lower bucket may have entries. */
  public void moveTo(long bucket) {
    level = bucket;
  }

  /**
   * Sets the current bucket of an empty queue. The number is clamped, so that counting on from it
   * cannot overflow.
   */
  public void startAt(long bucket) {
    level = Math.max(-MAX_LEVEL, Math.min(MAX_LEVEL, bucket));
  }

  /**
   * Empties the queue into the partition's active vertices, and returns how many entries it had.
   */
  public long drain() {
    long count = queued;
    int[] batch = new int[queued == 0 ? 0 : BUCKETS];
    while (queued > 0) {
      level = lowestBucket();
      for (int i = 0, end = take(batch); i < end; i++) {
        inbox.active.add(batch[i]);
      }
    }
    return count;
  }
}
