package io.cruet.worker.internal.objects;

import io.cruet.store.Mapping;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongFunction;

/**
 * Collects the pages of objects that one partition's threads write, until they are copied to a
 * payload region in the store. The region starts with longs: the payload's id, the number of pages,
 * and the offset at which each ends. The pages follow. It is thread-safe.
 */
public final class PayloadBuffer {
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Page(byte[] bytes, int length) {}

  private static final Page UNFILLED = new Page(new byte[0], 0);

  private final int partition;
  private final MessageBudget budget;
  private final List<Page> pages = new ArrayList<>();
  private final PagePool pool = new PagePool();
  private long id = ThreadLocalRandom.current().nextLong();

  public PayloadBuffer(int partition, MessageBudget budget) {
    this.budget = budget;
    this.partition = partition;
  }

  /** Reserves a page for a later {@link #fill}, and returns the address of its start. */
  synchronized long claim() {
    if (pages.size() == ObjectAddress.MAX_PAGES) {
      throw new IllegalStateException(
          "partition "
              + partition
              + " has written more than "
              + pages.size()
              + " pages of objects at once; raise --partitions");
    }
    pages.add(UNFILLED);
    return ObjectAddress.startOf(partition, pages.size() - 1);
  }

  /** Copies bytes to a reserved page, and charges them to the mail budget. */
  void fill(long start, byte[] bytes, int length) {
    budget.charge(length);
    byte[] copy = pool.take(length);
    System.arraycopy(bytes, 0, copy, 0, length);
    synchronized (this) {
      pages.set(ObjectAddress.pageOf(start), new Page(copy, length));
    }
  }

  /** Returns a number that tells the next payload from those of other supersteps and attempts. */
  synchronized long id() {
    return id;
  }

  public synchronized boolean isEmpty() {
    return pages.isEmpty();
  }

  /** Moves all pages to the region that the function returns for their total length. */
  public synchronized void drain(LongFunction<Mapping<byte[]>> regionOfLength) {
    ByteBuffer index =
        ByteBuffer.allocate(Long.BYTES * (2 + pages.size())).putLong(id++).putLong(pages.size());
    long end = index.capacity();
    for (Page page : pages) {
      end += page.length();
      index.putLong(end);
    }
    Mapping<byte[]> region = regionOfLength.apply(end);
    region.write(0, index.array(), 0, index.capacity());
    long offset = index.capacity();
    pool.clear();
    for (Page page : pages) {
      region.write(offset, page.bytes(), 0, page.length());
      offset += page.length();
      pool.release(page.bytes());
    }
    pages.clear();
  }
}
