package io.cruet.graph;

import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * The settings of an {@link Explorer}'s cache, which holds blocks of the graph. Each {@code with}
 * method returns a changed copy.
 */
public final class CacheOptions {
  private static final CacheOptions DEFAULTS = new CacheOptions(0, 0, true, false, true);

  private final long capacity;
  private final int blockBytes;
  private final boolean readCaching;
  private final boolean writeBack;
  private final boolean prefetch;

  private CacheOptions(
      long capacity, int blockBytes, boolean readCaching, boolean writeBack, boolean prefetch) {
    this.capacity = capacity;
    this.blockBytes = blockBytes;
    this.readCaching = readCaching;
    this.writeBack = writeBack;
    this.prefetch = prefetch;
  }

  public static CacheOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the cache's capacity in bytes. The default is an eighth of the heap. */
  public CacheOptions withCapacity(long bytes) {
    if (bytes < Long.BYTES) {
      throw new BadInputException("a cache needs at least 8 bytes, not " + bytes);
    }
    return new CacheOptions(bytes, blockBytes, readCaching, writeBack, prefetch);
  }

  /**
   * Sets the size of a block, which is how much is fetched at a time. The default is at most 64
   * KiB. An embedded graph's edges and names are read in place unless this is set.
   */
  public CacheOptions withBlockBytes(int bytes) {
    if (Integer.bitCount(bytes) != 1 || bytes < Long.BYTES) {
      throw new BadInputException(
          "a block must be a power of two of at least 8 bytes, not " + bytes);
    }
    return new CacheOptions(capacity, bytes, readCaching, writeBack, prefetch);
  }

  /**
   * Sets whether a block stays cached when no handle is using it, as it does by default. If not,
   * each property value is read from the store, unless the property is open for writing, and
   * nothing is prefetched.
   */
  public CacheOptions withReadCaching(boolean on) {
    return new CacheOptions(capacity, blockBytes, on, writeBack, prefetch);
  }

  /**
   * Sets whether writes are buffered in the cache until they are flushed. By default each goes to
   * the store at once.
   */
  public CacheOptions withWriteBack(boolean on) {
    return new CacheOptions(capacity, blockBytes, readCaching, on, prefetch);
  }

  /**
   * Says whether moving on to the next block starts fetching the one after, as it does by default.
   */
  public CacheOptions withPrefetch(boolean on) {
    return new CacheOptions(capacity, blockBytes, readCaching, writeBack, on);
  }

  public OptionalLong capacity() {
    return capacity == 0 ? OptionalLong.empty() : OptionalLong.of(capacity);
  }

  public OptionalInt blockBytes() {
    return blockBytes == 0 ? OptionalInt.empty() : OptionalInt.of(blockBytes);
  }

  public boolean readCaching() {
    return readCaching;
  }

  public boolean writeBack() {
    return writeBack;
  }

  public boolean prefetch() {
    return prefetch;
  }
}
