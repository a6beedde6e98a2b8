package io.cruet.worker.internal.objects;

/**
 * The layout of the long that says where a serialized object is. From the highest bits down, it has
 * the partition that wrote the object, the page, the object's index among those of the page, and
 * its offset in the page's bytes.
 */
final class ObjectAddress {
  private static final int OFFSET_BITS = 16;
  private static final int INDEX_BITS = 12;
  private static final int PAGE_BITS = 24;

  /** An object must start below this offset in its page, though it may end beyond. */
  static final int PAGE_BYTES = 1 << OFFSET_BITS;

  static final int PAGE_OBJECTS = 1 << INDEX_BITS;
  static final int MAX_PAGES = 1 << PAGE_BITS;

  private ObjectAddress() {}

  static long startOf(int partition, int page) {
    return ((long) partition << PAGE_BITS | page) << (INDEX_BITS + OFFSET_BITS);
  }

  static long of(long pageStart, int index, int offset) {
    return pageStart | (long) index << OFFSET_BITS | offset;
  }

  static int partitionOf(long address) {
    return (int) (address >>> (PAGE_BITS + INDEX_BITS + OFFSET_BITS));
  }

  static int pageOf(long address) {
    return (int) (address >>> (INDEX_BITS + OFFSET_BITS)) & (MAX_PAGES - 1);
  }

  static int indexOf(long address) {
    return (int) (address >>> OFFSET_BITS) & (PAGE_OBJECTS - 1);
  }

  static int offsetOf(long address) {
    return (int) address & (PAGE_BYTES - 1);
  }
}
