package io.cruet.store;

import io.cruet.store.internal.Descriptor;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.Operation;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The data path to one region: a transfer goes to the servers that hold it, with no lookup. Offsets
 * and counts are in elements. Threads may share a mapping, but each element must have one writer at
 * a time, and transfers that overlap in time have no order.
 *
 * @param <A> the array type that carries the region's elements
 */
public final class Mapping<A> {
  private final Descriptor descriptor;
  private final List<ExtentAccess<A>> extents;
  private final int chunkLength;
  private final int chunkShift;

  Mapping(Descriptor descriptor, List<ExtentAccess<A>> extents) {
    this.descriptor = descriptor;
    this.extents = extents;
    this.chunkLength = descriptor.chunkLength();
    this.chunkShift = Integer.numberOfTrailingZeros(chunkLength);
  }

  /** Copies {@code count} elements from {@code offset} in the region to {@code into[at]}. */
  public void read(long offset, A into, int at, int count) {
    Batch batch = new Batch();
    read(offset, into, at, count, batch);
    batch.await();
  }

  /** Starts a read. The array belongs to the store until the batch has been awaited. */
  public void read(long offset, A into, int at, int count, Batch batch) {
    transfer(Operation.READ, offset, into, at, count, batch);
  }

  /** Copies {@code count} elements from {@code from[at]} to {@code offset} in the region. */
  public void write(long offset, A from, int at, int count) {
    Batch batch = new Batch();
    write(offset, from, at, count, batch);
    batch.await();
  }

  /** Starts a write. The array belongs to the store until the batch has been awaited. */
  public void write(long offset, A from, int at, int count, Batch batch) {
    transfer(Operation.WRITE, offset, from, at, count, batch);
  }

  /** Returns the number of elements in a chunk, a power of two. The last may hold fewer. */
  public int chunkLength() {
    return chunkLength;
  }

  /**
   * Returns the very chunk that holds {@code offset}, or null unless the region is sealed and lies
   * in this process. The caller must not write to it, nor use it after closing the region.
   */
  public @Nullable A borrow(long offset) {
    checkRange(offset, 1);
    long chunk = offset >>> chunkShift;
    return extents.get((int) (chunk % extents.size())).lend((int) (chunk / extents.size()));
  }

  private void transfer(Operation operation, long offset, A array, int at, int count, Batch batch) {
    checkRange(offset, count);
    Objects.checkFromIndexSize(at, count, Array.getLength(array));
    for (int done = 0; done < count; ) {
      long chunk = (offset + done) >>> chunkShift;
      int within = (int) (offset + done) & (chunkLength - 1);
      int part = Math.min(count - done, chunkLength - within);
      long inExtent = ((chunk / extents.size()) << chunkShift) + within;
      extents
          .get((int) (chunk % extents.size()))
          .start(operation, inExtent, array, at + done, part, batch.completions());
      done += part;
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
