package io.cruet.graph.internal.storage.cache;

import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Region;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A region, read block by block through a cache. It is safe for any number of threads. */
public final class BlockArray<A> implements AutoCloseable {
  /** The blocks that the cache has, which guards this. */
  final Long2ObjectOpenHashMap<CacheFrame<A>> frames = new Long2ObjectOpenHashMap<>();

  private final Region<A> region;
  private final Mapping<A> mapping;
  private final ClockCache cache;
  private final int shift;

  /** The store's own chunks, which serve as the blocks; or null if blocks are copied. */
  private final @Nullable List<A> borrowed;

  /** Takes over a reader's hold on the region. */
  public BlockArray(Region<A> region, ClockCache cache) {
    this.region = region;
    this.mapping = region.map();
    this.cache = cache;
    this.borrowed = cache.borrows() ? borrowAll(mapping, region.length()) : null;
    int blockLength =
        borrowed == null ? cache.blockBytes() / region.type().bytes() : mapping.chunkLength();
    this.shift = Integer.numberOfTrailingZeros(blockLength);
  }

  private static <A> @Nullable List<A> borrowAll(Mapping<A> mapping, long length) {
    List<A> chunks = new ArrayList<>();
    for (long offset = 0; offset < length; offset += mapping.chunkLength()) {
      A chunk = mapping.borrow(offset);
      if (chunk == null) {
        return null;
      }
      chunks.add(chunk);
    }
    return chunks;
  }

  public long length() {
    return region.length();
  }

  public long bytes() {
    return length() * type().bytes();
  }

  public BlockCursor<A> cursor() {
    return new BlockCursor<>(this, cache);
  }

  /**
   * Starts fetching the elements from one index up to another, as far as they exist and the cache
   * is at most half full.
   */
  public void prefetch(long from, long to) {
    for (long block = Math.max(0, from) >>> shift;
        borrowed == null
            && from < to
            && startOf(block) < Math.min(to, length())
            && cache.counts().bytes() < cache.capacity() / 2;
        block++) {
      cache.prefetch(this, block);
    }
  }

  Mapping<A> mapping() {
    return mapping;
  }

  ElementType<A> type() {
    return region.type();
  }

  long blockOf(long index) {
    if (index < 0 || index >= length()) {
      throw new IndexOutOfBoundsException(
          "index " + index + " lies outside " + region.name() + ", whose length is " + length());
    }
    return index >>> shift;
  }

  long startOf(long block) {
    return block << shift;
  }

  int lengthOf(long block) {
    return (int) Math.min(1L << shift, length() - startOf(block));
  }

  @Nullable A borrowed(long block) {
    return borrowed == null ? null : borrowed.get((int) block);
  }

  void fetch(long block, A into, Batch batch) {
    mapping.read(startOf(block), into, 0, lengthOf(block), batch);
  }

  /** Drops the cached blocks. */
  public void forget() {
    cache.forget(this);
  }

  @Override
  public void close() {
    forget();
    region.close();
  }

  /** Returns the store's own chunks if they serve as the blocks, or null if blocks are copied. */
  public A @Nullable [] borrowedBlocks(IntFunction<A[]> newArray) {
    return borrowed == null ? null : borrowed.toArray(newArray);
  }

  /** Returns the base-2 logarithm of the number of elements in a block. */
  public int blockShift() {
    return shift;
  }
}
