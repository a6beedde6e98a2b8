package io.cruet.worker.internal.objects;

import io.cruet.store.Mapping;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;

/**
 * The objects that one partition has written, on their way to a payload region. That holds the
 * number of pages and where each ends, as longs, and then the pages. An object's word is its
 * partition, its page and its offset there. It is safe for any number of threads.
 */
public final class Pages {
  static final int OFFSET_BITS = 16;
  static final int PAGE_BITS = 32;

  /** An object must start below this offset in its page, though it may end beyond. */
  static final int PAGE_BYTES = 1 << OFFSET_BITS;

  private final int partition;
  private final MessageBudget budget;
  private final List<byte[]> pages = new ArrayList<>();

  public Pages(int partition, MessageBudget budget) {
    this.budget = budget;
    this.partition = partition;
  }

  /** Adds a page that is still to be filled, and returns the word for its start. */
  synchronized long claim() {
    pages.add(new byte[0]);
    return ((long) partition << PAGE_BITS | (pages.size() - 1)) << OFFSET_BITS;
  }

  synchronized void fill(long start, byte[] bytes) {
    budget.charge(bytes.length);
    pages.set(pageOf(start), bytes);
  }

  static int partitionOf(long word) {
    return (int) (word >>> (PAGE_BITS + OFFSET_BITS));
  }

  static int pageOf(long word) {
    return (int) (word >>> OFFSET_BITS);
  }

  public synchronized boolean isEmpty() {
    return pages.isEmpty();
  }

  /** Moves the pages to a region, which it asks for by length. */
  public synchronized void drain(LongFunction<Mapping<byte[]>> regionOfLength) {
    ByteBuffer index = ByteBuffer.allocate(Long.BYTES * (1 + pages.size())).putLong(pages.size());
    long end = index.capacity();
    for (byte[] page : pages) {
      end += page.length;
      index.putLong(end);
    }
    Mapping<byte[]> region = regionOfLength.apply(end);
    region.write(0, index.array(), 0, index.capacity());
    long offset = index.capacity();
    for (int i = 0; i < pages.size(); i++) {
      byte[] page = pages.set(i, new byte[0]);
      region.write(offset, page, 0, page.length);
      offset += page.length;
    }
    pages.clear();
  }
}
