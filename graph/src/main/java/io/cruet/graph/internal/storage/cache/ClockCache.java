package io.cruet.graph.internal.storage.cache;

import io.cruet.graph.BadInputException;
import io.cruet.graph.CacheCounts;
import io.cruet.graph.CacheOptions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Holds copies of blocks within a byte budget. When it needs room, a hand sweeps the blocks in a
 * circle and evicts the first that is unpinned and has not been used since the hand last passed. It
 * is safe for any number of threads, and no transfer runs under its lock.
 */
public final class ClockCache {
  private static final int DEFAULT_BLOCK_BYTES = 1 << 18;
  private static final int QUERY_BLOCK_BYTES = 1 << 16;

  /** Enough for many queries at once. */
  private static final int QUERY_BLOCKS = 1 << 10;

  private static final int MIN_BLOCK_BYTES = 1 << 10;
  private static final int BLOCKS_A_THREAD = 48;

  /** What a cache has done so far, and what it holds now. */
  public record Counts(long hits, long misses, long evictions, long bytes) implements CacheCounts {}

  private final long capacityBytes;
  private final int blockBytes;
  private final boolean borrows;
  private final boolean keeps;
  private final boolean prefetches;

  /** The clock face. The hand points at the head, and moves by sending it to the tail. */
  private final Deque<CacheFrame<?>> clock = new ArrayDeque<>();

  private long bytes;
  private long hits;
  private long misses;
  private long evictions;

  private ClockCache(long capacityBytes, int blockBytes, boolean borrows, CacheOptions options) {
    if (Integer.bitCount(blockBytes) != 1
        || blockBytes < Long.BYTES
        || blockBytes > capacityBytes) {
      throw new BadInputException(
          "a block must be a power of two from 8 bytes to the cache's "
              + capacityBytes
              + ", not "
              + blockBytes);
    }
    this.capacityBytes = capacityBytes;
    this.blockBytes = blockBytes;
    this.borrows = borrows;
    this.keeps = options.readCaching();
    this.prefetches = options.prefetch() && keeps;
  }

  /** Returns an explorer's cache. */
  public static ClockCache of(CacheOptions options) {
    long capacity = options.capacity().orElse(Runtime.getRuntime().maxMemory() / 8);
    long usual =
        Math.min(
            QUERY_BLOCK_BYTES, Math.max(Long.BYTES, Long.highestOneBit(capacity / QUERY_BLOCKS)));
    return new ClockCache(
        capacity,
        options.blockBytes().orElse((int) usual),
        options.blockBytes().isEmpty(),
        options);
  }

  /** Returns a cache that copies only what the store cannot lend, so a local graph is held once. */
  public static ClockCache borrowing(long capacityBytes) {
    return new ClockCache(
        Math.max(capacityBytes, DEFAULT_BLOCK_BYTES),
        DEFAULT_BLOCK_BYTES,
        true,
        CacheOptions.defaults());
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
    return new ClockCache(capacityBytes, blockBytes, false, CacheOptions.defaults());
  }

  public synchronized Counts counts() {
    return new Counts(hits, misses, evictions, bytes);
  }

  int blockBytes() {
    return blockBytes;
  }

  public long capacity() {
    return capacityBytes;
  }

  boolean prefetches() {
    return prefetches;
  }

  boolean borrows() {
    return borrows;
  }

  /** Returns a block, loaded. It stays until it has been unpinned as often as it was pinned. */
  <A> CacheFrame<A> pin(BlockArray<A> array, long block) {
    CacheFrame<A> frame = claim(array, block);
    try {
      frame.await();
      return frame;
    } catch (RuntimeException e) {
      unpin(frame);
      throw e;
    }
  }

  synchronized void pinAgain(CacheFrame<?> frame) {
    frame.pins++;
  }

  synchronized void unpin(CacheFrame<?> frame) {
    if (--frame.pins == 0 && !keeps && clock.remove(frame)) {
      drop(frame);
    }
  }

  /** Starts loading a block, unless it is here already or nothing can make way for it. */
  <A> void prefetch(BlockArray<A> array, long block) {
    CacheFrame<A> frame;
    synchronized (this) {
      frame = array.frames.containsKey(block) ? null : admit(array, block);
    }
    if (frame != null) {
      try {
        frame.request();
      } finally {
        unpin(frame);
      }
    }
  }

  /** Drops every block of an array. */
  synchronized void forget(BlockArray<?> array) {
    for (Iterator<CacheFrame<?>> hand = clock.iterator(); hand.hasNext(); ) {
      CacheFrame<?> frame = hand.next();
      if (frame.array == array) {
        hand.remove();
        drop(frame);
      }
    }
  }

  private synchronized <A> CacheFrame<A> claim(BlockArray<A> array, long block) {
    CacheFrame<A> frame = array.frames.get(block);
    if (frame != null) {
      hits++;
      frame.pins++;
      frame.used = true;
      return frame;
    }
    misses++;
    frame = admit(array, block);
    if (frame == null) {
      throw new BadInputException(
          "the cache is full: all "
              + clock.size()
              + " blocks in its "
              + capacityBytes
              + " bytes are pinned; close some handles, give it more room, or use fewer threads");
    }
    return frame;
  }

  /** Returns a new pinned frame, or null if the pinned ones leave no room. */
  private <A> @Nullable CacheFrame<A> admit(BlockArray<A> array, long block) {
    CacheFrame<A> frame = new CacheFrame<>(array, block);
    // The first lap may only clear marks. A second without an eviction means that all are pinned.
    int steps = 2 * clock.size();
    while (bytes + frame.bytes() > capacityBytes) {
      if (steps-- == 0) {
        return null;
      }
      CacheFrame<?> candidate = clock.removeFirst();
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
    array.frames.put(block, frame);
    clock.addLast(frame);
    bytes += frame.bytes();
    return frame;
  }

  private void drop(CacheFrame<?> frame) {
    frame.array.frames.remove(frame.block);
    bytes -= frame.bytes();
  }
}
