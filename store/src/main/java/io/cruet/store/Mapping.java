package io.cruet.store;

import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.TransferClock;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.config.TransportKind;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one region. Transfers go directly to the servers that hold the region, without a
 * catalog lookup. Offsets and counts are in elements.
 *
 * <p>Threads may share a mapping, but each element must have one writer at a time, and concurrent
 * transfers are not ordered.
 *
 * @param <A> the array type that carries the region's elements
 */
public final class Mapping<A> {
  private final RegionDescriptor descriptor;
  private final List<ExtentAccess<A>> extents;
  private final int chunkLength;
  private final int chunkShift;

  /**
   * For a copy-on-write mapping, the private copies of written chunks by chunk number; otherwise
   * null.
   */
  private final @Nullable Map<Long, A> copies;

  private final ElementType<A> type;
  private final boolean remote;

  Mapping(
      RegionDescriptor descriptor,
      ElementType<A> type,
      List<ExtentAccess<A>> extents,
      boolean copyOnWrite) {
    this.type = type;
    this.copies = copyOnWrite ? new ConcurrentHashMap<>() : null;
    this.descriptor = descriptor;
    this.extents = extents;
    this.remote = extents.get(0).transport() != null;
    this.chunkLength = descriptor.chunkLength();
    this.chunkShift = Integer.numberOfTrailingZeros(chunkLength);
  }

  /** Copies {@code count} elements from {@code offset} in the region to {@code into[at]}. */
  public void read(long offset, A into, int at, int count) {
    transferNow(TransferDirection.READ, offset, into, at, count);
  }

  /** Starts a read. The array belongs to the store until the batch has been awaited. */
  public void read(long offset, A into, int at, int count, Batch batch) {
    transfer(TransferDirection.READ, offset, into, at, count, batch.completions());
  }

  /** Copies {@code count} elements from {@code from[at]} to {@code offset} in the region. */
  public void write(long offset, A from, int at, int count) {
    transferNow(TransferDirection.WRITE, offset, from, at, count);
  }

  /** Starts a write. The array belongs to the store until the batch has been awaited. */
  public void write(long offset, A from, int at, int count, Batch batch) {
    transfer(TransferDirection.WRITE, offset, from, at, count, batch.completions());
  }

  /**
   * Returns the number of elements in a chunk, which is a power of two. The last chunk may hold
   * fewer.
   */
  public int chunkLength() {
    return chunkLength;
  }

  /** Returns whether a transfer in a batch goes on while the caller does other work. */
  public boolean isAsynchronous() {
    return extents.stream()
        .map(ExtentAccess::transport)
        .anyMatch(kind -> kind == TransportKind.TCP || kind == TransportKind.RDMA);
  }

  /** Returns the names of the transports that it uses, in order: local, rdma, shm or tcp. */
  public List<String> transports() {
    return extents.stream()
        .map(extent -> Objects.toString(extent.transport(), "local"))
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * Returns the server's own array for the chunk that holds {@code offset}, without copying. It
   * returns null unless the region is sealed and lies in this process. The caller must not write to
   * the array, nor use it after closing the region.
   */
  public @Nullable A borrow(long offset) {
    checkRange(offset, 1);
    long chunk = offset >>> chunkShift;
    return copies == null ? extentOf(chunk).lend((int) (chunk / extents.size())) : null;
  }

  private void transferNow(TransferDirection direction, long offset, A array, int at, int count) {
    long chunk = offset >>> chunkShift;
    if (copies == null && count > 0 && (offset + count - 1) >>> chunkShift == chunk) {
      checkRange(offset, count);
      Objects.checkFromIndexSize(at, count, Array.getLength(array));
      long start = remote ? TransferClock.start() : 0;
      extentOf(chunk)
          .transfer(
              direction, startInExtent(chunk) + (offset & (chunkLength - 1)), array, at, count);
      if (remote) {
        TransferClock.stop(start);
      }
    } else {
      CompletionCounter completions = CompletionCounter.ofThisThread();
      transfer(direction, offset, array, at, count, completions);
      completions.await(CompletionCounter.DEADLINE);
    }
  }

  private ExtentAccess<A> extentOf(long chunk) {
    return extents.get((int) (chunk % extents.size()));
  }

  private long startInExtent(long chunk) {
    return (chunk / extents.size()) << chunkShift;
  }

  private A copyOf(long chunk) {
    int length = (int) Math.min(chunkLength, descriptor.length() - (chunk << chunkShift));
    A copy = type.newArray(length);
    extentOf(chunk).transfer(TransferDirection.READ, startInExtent(chunk), copy, 0, length);
    return copy;
  }

  private void transfer(
      TransferDirection direction,
      long offset,
      A array,
      int at,
      int count,
      CompletionCounter completions) {
    checkRange(offset, count);
    Objects.checkFromIndexSize(at, count, Array.getLength(array));
    long start = remote ? TransferClock.start() : 0;
    for (int done = 0; done < count; ) {
      long chunk = (offset + done) >>> chunkShift;
      int within = (int) (offset + done) & (chunkLength - 1);
      int part = Math.min(count - done, chunkLength - within);
      A copy =
          copies == null
              ? null
              : direction == TransferDirection.WRITE
                  ? copies.computeIfAbsent(chunk, this::copyOf)
                  : copies.get(chunk);
      if (copy == null) {
        extentOf(chunk)
            .start(direction, startInExtent(chunk) + within, array, at + done, part, completions);
      } else if (direction == TransferDirection.READ) {
        System.arraycopy(copy, within, array, at + done, part);
      } else {
        System.arraycopy(array, at + done, copy, within, part);
      }
      done += part;
    }
    if (remote) {
      TransferClock.stop(start);
    }
  }

  private void checkRange(long offset, int count) {
    if (offset < 0 || count < 0 || offset > descriptor.length() - count) {
      throw new IndexOutOfBoundsException(
          count
              + " elements at offset "
              + offset
              + " lie outside region "
              + descriptor.name()
              + ", whose length is "
              + descriptor.length());
    }
  }
}
