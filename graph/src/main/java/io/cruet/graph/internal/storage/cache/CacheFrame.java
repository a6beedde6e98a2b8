package io.cruet.graph.internal.storage.cache;

import static java.util.Objects.requireNonNull;

import io.cruet.store.Batch;
import org.jspecify.annotations.Nullable;

/** A cache's copy of one block. Its own lock guards the loading; the cache's guards the rest. */
final class CacheFrame<A> {
  final BlockArray<A> array;
  final long block;
  int pins;
  boolean used;

  private @Nullable A data;
  private @Nullable Batch loading;
  private volatile boolean loaded;

  CacheFrame(BlockArray<A> array, long block) {
    this.array = array;
    this.block = block;
  }

  long bytes() {
    return (long) array.lengthOf(block) * array.type().bytes();
  }

  /** Takes over an evicted frame's memory, if it fits and no transfer can still write to it. */
  @SuppressWarnings("unchecked") // Equal element types mean equal array types.
  void inherit(CacheFrame<?> evicted) {
    if (evicted.loaded && evicted.array.type() == array.type() && evicted.bytes() == bytes()) {
      data = (A) evicted.data;
    }
  }

  /** Starts the read, unless it has started. */
  synchronized void request() {
    if (loading == null && !loaded) {
      A into = data == null ? array.type().newArray(array.lengthOf(block)) : data;
      Batch batch = new Batch();
      data = null;
      array.fetch(block, into, batch);
      data = into;
      loading = batch;
    }
  }

  /**
   * Waits until the block is here. After a failure the next caller tries again, in fresh memory.
   */
  void await() {
    if (!loaded) {
      finishLoading();
    }
  }

  private synchronized void finishLoading() {
    request();
    Batch batch = loading;
    if (batch != null) {
      A into = data;
      loading = null;
      data = null;
      batch.await();
      data = into;
      loaded = true;
    }
  }

  A data() {
    return requireNonNull(data);
  }
}
