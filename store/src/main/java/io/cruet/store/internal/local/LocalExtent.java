package io.cruet.store.internal.local;

import io.cruet.store.ElementType;
import io.cruet.store.StoreException;
import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.RegionName;
import io.cruet.store.internal.TransferDirection;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** An extent held in Java arrays. Each chunk is allocated when it is first used. */
final class LocalExtent<A> {
  private final RegionName region;
  private final ElementType<A> type;
  private final long length;
  private final int chunkLength;
  private final ChunkPool pool;
  private final AtomicReferenceArray<@Nullable A> chunks;

  /**
   * Transfers take the read lock. Sealing, fencing and freeing take the write lock, to wait for
   * transfers in progress.
   */
  private final StampedLock lock = new StampedLock();

  private volatile boolean sealed;
  private volatile boolean freed;

  LocalExtent(
      RegionName region, ElementType<A> type, long length, int chunkLength, ChunkPool pool) {
    this.region = region;
    this.type = type;
    this.length = length;
    this.chunkLength = chunkLength;
    this.pool = pool;
    this.chunks =
        new AtomicReferenceArray<>(Math.toIntExact((length + chunkLength - 1) / chunkLength));
  }

  @SuppressWarnings("unchecked") // The types are the same object, so B is A.
  <B> LocalExtent<B> as(ElementType<B> wanted) {
    if (wanted != type) {
      throw new IllegalArgumentException("region " + region + " holds " + type + ", not " + wanted);
    }
    return (LocalExtent<B>) this;
  }

  ExtentAccess<A> access(String client, Set<String> fenced) {
    return new ExtentAccess<>() {
      @Override
      public void start(
          TransferDirection direction,
          long offset,
          A array,
          int at,
          int count,
          CompletionCounter completions) {
        long stamp = lock.readLock();
        try {
          A chunk = chunk((int) (offset / chunkLength));
          int within = (int) (offset % chunkLength);
          if (direction == TransferDirection.READ) {
            System.arraycopy(chunk, within, array, at, count);
          } else {
            checkWritable(client, fenced);
            System.arraycopy(array, at, chunk, within, count);
          }
        } finally {
          lock.unlockRead(stamp);
        }
      }

      @Override
      public @Nullable A lend(int chunk) {
        return sealed ? chunk(chunk) : null;
      }
    };
  }

  void seal() {
    long stamp = lock.writeLock();
    sealed = true;
    lock.unlockWrite(stamp);
  }

  void awaitTransfers() {
    lock.unlockWrite(lock.writeLock());
  }

  /** Gives the full-size chunks back to the pool, and returns the extent's size in bytes. */
  long free() {
    freed = true;
    awaitTransfers();
    for (int i = 0; i < chunks.length(); i++) {
      A chunk = chunks.getAndSet(i, null);
      if (chunk != null && lengthOf(i) == chunkLength) {
        pool.give(type, chunkLength, chunk);
      }
    }
    return length * type.bytes();
  }

  private void checkWritable(String client, Set<String> fenced) {
    if (sealed) {
      throw new StoreException(StoreException.Reason.SEALED, "region " + region + " is sealed");
    }
    if (fenced.contains(client)) {
      throw new StoreException(
          StoreException.Reason.FENCED,
          "client " + client + " is fenced, and cannot write to region " + region);
    }
  }

  private A chunk(int index) {
    if (freed) {
      throw new StoreException(
          StoreException.Reason.MISSING, "region " + region + " has been freed");
    }
    A chunk = chunks.get(index);
    if (chunk != null) {
      return chunk;
    }
    A fresh = pool.take(type, lengthOf(index));
    A existing = chunks.compareAndExchange(index, null, fresh);
    return existing == null ? fresh : existing;
  }

  private int lengthOf(int chunk) {
    return (int) Math.min(chunkLength, length - (long) chunk * chunkLength);
  }
}
