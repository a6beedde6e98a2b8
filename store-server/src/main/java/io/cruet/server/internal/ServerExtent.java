package io.cruet.server.internal;

import io.cruet.store.StoreException;
import io.cruet.store.internal.wire.ExtentFile;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One extent, which is the part of a region that this server holds. It is safe for any number of
 * threads.
 */
final class ServerExtent {
  final long bytes;

  /** The client that allocated it. */
  final String creator;

  /** When its creator was last seen to be connected. */
  volatile long creatorSeenNanos = System.nanoTime();

  final long createdNanos = creatorSeenNanos;

  /** Whether a sweep has ever found its region in the catalog. */
  volatile boolean catalogued;

  private final String label;

  /**
   * TCP transfers take the read lock. Sealing, fencing and freeing take the write lock, to wait for
   * writes in progress.
   */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  /** The clients that have its file mapped. */
  private final Set<String> mappedBy = new HashSet<>();

  /**
   * A reference count: one for the extent itself, and one for each reply that is being sent from
   * its memory.
   */
  private final AtomicInteger references = new AtomicInteger(1);

  /** The RDMA keys that have been issued: under true for writing, and under false for reading. */
  private final Map<Boolean, MemoryRegistry.Keys> keys = new HashMap<>();

  private volatile OffHeapMemory memory;
  private int state = ExtentFile.OPEN;

  ServerExtent(String creator, String namespace, long bytes, OffHeapMemory memory) {
    this.creator = creator;
    this.label = "a region of " + namespace;
    this.bytes = bytes;
    this.memory = memory;
  }

  /** Returns a view of some bytes for a reply. It stays valid until {@link #unpin} is called. */
  ByteBuffer pin(long offset, int length) {
    return locked(
        lock.readLock(),
        () -> {
          ByteBuffer slice = slice(offset, length);
          references.incrementAndGet();
          return slice;
        });
  }

  void unpin() {
    if (references.decrementAndGet() == 0) {
      memory.release(false);
    }
  }

  /**
   * Writes, unless {@code check} throws. The check and the write are atomic with respect to
   * fencing.
   */
  void write(long offset, ByteBuf data, Runnable check) {
    locked(
        lock.readLock(),
        () -> {
          ByteBuffer slice = slice(offset, data.readableBytes());
          checkUnsealed();
          check.run();
          return data.readBytes(slice);
        });
  }

  private ByteBuffer slice(long offset, int length) {
    checkPresent();
    Objects.checkFromIndexSize(offset, length, bytes);
    return memory
        .segments()
        .get((int) (offset / ExtentFile.SEGMENT_BYTES))
        .slice((int) (offset % ExtentFile.SEGMENT_BYTES), length);
  }

  /** Returns the name of its file, for a client to map. */
  String share(String client) {
    return locked(
        lock.writeLock(),
        () -> {
          checkPresent();
          mappedBy.add(client);
          return memory.fileName();
        });
  }

  /** Writes the keys to a reply. The memory is registered at the first request. */
  void grant(MemoryRegistry registry, boolean writable, ByteBuf reply) {
    locked(
        lock.writeLock(),
        () -> {
          checkPresent();
          if (writable) {
            checkUnsealed();
          }
          keys.computeIfAbsent(writable, unused -> registry.register(memory.segments(), writable))
              .writeTo(reply);
          return reply;
        });
  }

  private void revoke(boolean readingToo) {
    Stream.of(true, false)
        .filter(writable -> writable || readingToo)
        .map(keys::remove)
        .filter(Objects::nonNull)
        .forEach(MemoryRegistry.Keys::revoke);
  }

  void seal() {
    locked(
        lock.writeLock(),
        () -> {
          checkPresent();
          return changeState(ExtentFile.SEALED);
        });
  }

  /**
   * Waits for writes in progress. If the fenced client has the file mapped and could still write to
   * it, the data is moved to a new file.
   */
  void fence(String client, Supplier<OffHeapMemory> fresh) {
    locked(
        lock.writeLock(),
        () -> {
          if (state == ExtentFile.OPEN && mappedBy.contains(client)) {
            OffHeapMemory old = memory;
            OffHeapMemory moved = fresh.get();
            revoke(true);
            old.setState(ExtentFile.GONE);
            for (int i = 0; i < old.segments().size(); i++) {
              moved
                  .segments()
                  .get(i)
                  .put(0, old.segments().get(i), 0, old.segments().get(i).capacity());
            }
            memory = moved;
            mappedBy.clear();
            old.release(true);
          }
          return this;
        });
  }

  void free() {
    locked(lock.writeLock(), () -> changeState(ExtentFile.GONE));
    unpin();
  }

  private int changeState(int next) {
    revoke(next == ExtentFile.GONE);
    state = next;
    memory.setState(next);
    return next;
  }

  private void checkUnsealed() {
    if (state == ExtentFile.SEALED) {
      throw new StoreException(StoreException.Reason.SEALED, label + " is sealed");
    }
  }

  private void checkPresent() {
    if (state == ExtentFile.GONE) {
      throw new StoreException(StoreException.Reason.MISSING, label + " has been freed");
    }
  }

  private static <T> T locked(Lock held, Supplier<T> work) {
    held.lock();
    try {
      return work.get();
    } finally {
      held.unlock();
    }
  }
}
