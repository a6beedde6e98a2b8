package io.cruet.graph.internal.storage.cache;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * One thread's window on a block array. It keeps the current block pinned, so a loop runs over a
 * plain array with no lookup for each element. Moving on to the next block prefetches the one
 * after.
 */
public final class BlockCursor<A> implements AutoCloseable {
  private final BlockArray<A> blocks;
  private final ClockCache cache;
  private final A empty;
  private @Nullable CacheFrame<A> pinned;
  private A array;
  private long start;
  private long end;

  BlockCursor(BlockArray<A> blocks, ClockCache cache) {
    this.blocks = blocks;
    this.cache = cache;
    this.empty = blocks.type().newArray(0);
    this.array = empty;
  }

  public static long longAt(BlockCursor<long[]> cursor, long index) {
    int at = cursor.seek(index);
    return cursor.array[at];
  }

  public static int intAt(BlockCursor<int[]> cursor, long index) {
    int at = cursor.seek(index);
    return cursor.array[at];
  }

  /** Moves to the block that holds an element, and returns its place in {@link #array}. */
  public int seek(long index) {
    if (index < start || index >= end) {
      move(index);
    }
    return (int) (index - start);
  }

  /** Returns the current block, which is good until the next seek or close. */
  public A array() {
    return array;
  }

  /** Returns the index just past the current block. */
  public long end() {
    return end;
  }

  /** Copies elements that may span blocks. */
  public void copy(long index, A into, int at, int count) {
    for (int done = 0; done < count; ) {
      int from = seek(index + done);
      int part = (int) Math.min(count - done, end - index - done);
      System.arraycopy(array, from, into, at + done, part);
      done += part;
    }
  }

  CacheFrame<A> frame() {
    return requireNonNull(pinned);
  }

  private void move(long index) {
    long block = blocks.blockOf(index);
    A borrowed = blocks.borrowed(block);
    array = borrowed == null ? pin(block) : borrowed;
    start = blocks.startOf(block);
    end = start + blocks.lengthOf(block);
  }

  private A pin(long block) {
    boolean sequential = pinned != null && pinned.block == block - 1;
    close();
    CacheFrame<A> frame = cache.pin(blocks, block);
    pinned = frame;
    if (sequential && cache.prefetches() && blocks.startOf(block + 1) < blocks.length()) {
      cache.prefetch(blocks, block + 1);
    }
    return frame.data();
  }

  /** Unpins the current block. The cursor can be used again. */
  @Override
  public void close() {
    if (pinned != null) {
      cache.unpin(pinned);
      pinned = null;
      array = empty;
      start = 0;
      end = 0;
    }
  }
}
