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

/** This server's share of one region. It is safe for any number of threads. */
final class ServerExtent {
  final long bytes;

  /** The client that asked for it. */
  final String maker;

  /** When its maker was last seen to be connected. */
  volatile long attendedNanos = System.nanoTime();

  final long bornNanos = attendedNanos;

  /** Whether the catalog has been seen to have its region. */
  volatile boolean catalogued;

  private final String label;

  /** Writes share this lock. Whatever must wait them out takes it alone. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  /** The clients that have its file mapped. */
  private final Set<String> sharers = new HashSet<>();

  /** One for the extent itself, and one for each reply that is being sent from it. */
  private final AtomicInteger users = new AtomicInteger(1);

  /** The keys that are out, by whether they can write. */
  private final Map<Boolean, MemoryRegistry.Keys> keys = new HashMap<>();

  private volatile OffHeapMemory memory;
  private int state = ExtentFile.OPEN;

  ServerExtent(String maker, String namespace, long bytes, OffHeapMemory memory) {
    this.maker = maker;
    this.label = "a region of " + namespace;
    this.bytes = bytes;
    this.memory = memory;
  }

  /** Returns the bytes for a reply, which are good until {@link #letGo}. */
  ByteBuffer lend(long offset, int length) {
    return locked(
        lock.readLock(),
        () -> {
          ByteBuffer slice = slice(offset, length);
          users.incrementAndGet();
          return slice;
        });
  }

  void letGo() {
    if (users.decrementAndGet() == 0) {
      memory.release(false);
    }
  }

  /** Writes, unless the check throws. No fence can pass between the two. */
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
          sharers.add(client);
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
          return enter(ExtentFile.SEALED);
        });
  }

  /**
   * Waits out the writes that are under way. If a client could still write to the file, the bytes
   * move to another.
   */
  void shutOut(String client, Supplier<OffHeapMemory> fresh) {
    locked(
        lock.writeLock(),
        () -> {
          if (state == ExtentFile.OPEN && sharers.contains(client)) {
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
            sharers.clear();
            old.release(true);
          }
          return this;
        });
  }

  void free() {
    locked(lock.writeLock(), () -> enter(ExtentFile.GONE));
    letGo();
  }

  private int enter(int next) {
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
