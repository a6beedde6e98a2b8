package io.cruet.graph.internal.cache;

import io.cruet.graph.BadInputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds copies of blocks within a byte budget. When it needs room, a hand sweeps the blocks in a
 * circle and evicts the first that is unpinned and has not been used since the hand last passed. It
 * is safe for any number of threads, and no transfer runs under its lock.
 */
public final class ClockCache {
  private static final int DEFAULT_BLOCK_BYTES = 1 << 18;
  private static final int MIN_BLOCK_BYTES = 1 << 10;
  private static final int BLOCKS_A_THREAD = 48;

  /** What a cache has done so far, and what it holds now. */
  public record Counts(long hits, long misses, long evictions, long bytes) {}

  private record Key(BlockArray<?> array, long block) {}

  private final long capacityBytes;
  private final int blockBytes;
  private final boolean borrows;
  private final Map<Key, Frame<?>> frames = new HashMap<>();

  /** The clock face. The hand points at the head, and moves by sending it to the tail. */
  private final Deque<Frame<?>> clock = new ArrayDeque<>();

  private long bytes;
  private long hits;
  private long misses;
  private long evictions;

  private ClockCache(long capacityBytes, int blockBytes, boolean borrows) {
    if (Integer.bitCount(blockBytes) != 1
        || blockBytes < Long.BYTES
        || blockBytes > capacityBytes) {
      throw new IllegalArgumentException(
          "a block must be a power of two from 8 bytes to the cache's "
              + capacityBytes
              + ", not "
              + blockBytes);
    }
    this.capacityBytes = capacityBytes;
    this.blockBytes = blockBytes;
    this.borrows = borrows;
  }

  /** Returns a cache that copies only what the store cannot lend, so a local graph is held once. */
  public static ClockCache borrowing(long capacityBytes) {
    return new ClockCache(Math.max(capacityBytes, DEFAULT_BLOCK_BYTES), DEFAULT_BLOCK_BYTES, true);
  }

  /**
   * Returns a cache for a remote store. Its blocks are small enough for that many threads never to
   * pin them all.
   */
  public static ClockCache forThreads(long capacityBytes, int threads) {
    long block =
        Math.min(
            DEFAULT_BLOCK_BYTES, Long.highestOneBit(capacityBytes / BLOCKS_A_THREAD / threads));
    if (block < MIN_BLOCK_BYTES) {
      throw new BadInputException(
          "a cache for "
              + threads
              + " threads needs at least "
              + (long) MIN_BLOCK_BYTES * BLOCKS_A_THREAD * threads
              + " bytes, not "
              + capacityBytes);
    }
    return copying(capacityBytes, (int) block);
  }

  /** Returns a cache that copies every block, as it must from a remote store. */
  public static ClockCache copying(long capacityBytes, int blockBytes) {
    return new ClockCache(capacityBytes, blockBytes, false);
  }

  public synchronized Counts counts() {
    return new Counts(hits, misses, evictions, bytes);
  }

  int blockBytes() {
    return blockBytes;
  }

  boolean borrows() {
    return borrows;
  }

  /** Returns a block, loaded. It stays until it has been unpinned as often as it was pinned. */
  <A> Frame<A> pin(BlockArray<A> array, long block) {
    Frame<A> frame = claim(array, block);
    try {
      frame.await();
      return frame;
    } catch (RuntimeException e) {
      unpin(frame);
      throw e;
    }
  }

  synchronized void unpin(Frame<?> frame) {
    frame.pins--;
  }

  /** Starts loading a block, unless it is here already or nothing can make way for it. */
  <A> void prefetch(BlockArray<A> array, long block) {
    Frame<A> frame;
    synchronized (this) {
      frame = frames.containsKey(new Key(array, block)) ? null : admit(array, block);
    }
    if (frame != null) {
      try {
        frame.request();
      } finally {
        unpin(frame);
      }
    }
  }

  /** Drops every block of an array that is closing. */
  synchronized void forget(BlockArray<?> array) {
    for (Iterator<Frame<?>> hand = clock.iterator(); hand.hasNext(); ) {
      Frame<?> frame = hand.next();
      if (frame.array == array) {
        hand.remove();
        drop(frame);
      }
    }
  }

  private synchronized <A> Frame<A> claim(BlockArray<A> array, long block) {
    @SuppressWarnings("unchecked") // A frame is filed under its own array.
    Frame<A> frame = (Frame<A>) frames.get(new Key(array, block));
    if (frame != null) {
      hits++;
      frame.pins++;
      frame.used = true;
      return frame;
    }
    misses++;
    frame = admit(array, block);
    if (frame == null) {
      throw new IllegalStateException(
          "the cache is full: all "
              + clock.size()
              + " blocks in its "
              + capacityBytes
              + " bytes are pinned; give it more room, or use fewer threads");
    }
    return frame;
  }

  /** Returns a new pinned frame, or null if the pinned ones leave no room. */
  private <A> @Nullable Frame<A> admit(BlockArray<A> array, long block) {
    Frame<A> frame = new Frame<>(array, block);
    // The first lap may only clear marks. A second without an eviction means that all are pinned.
    int steps = 2 * clock.size();
    while (bytes + frame.bytes() > capacityBytes) {
      if (steps-- == 0) {
        return null;
      }
      Frame<?> candidate = clock.removeFirst();
      if (candidate.pins > 0 || candidate.used) {
        candidate.used = false;
        clock.addLast(candidate);
      } else {
        drop(candidate);
        frame.inherit(candidate);
        evictions++;
      }
    }
    frame.pins = 1;
    frames.put(new Key(array, block), frame);
    clock.addLast(frame);
    bytes += frame.bytes();
    return frame;
  }

  private void drop(Frame<?> frame) {
    frames.remove(new Key(frame.array, frame.block));
    bytes -= frame.bytes();
  }
}
