package io.cruet.worker.internal.objects;

/**
 * The layout of the long that says where a serialized object is. From the highest bits down, it has
 * the partition that wrote the object, the page, and the offset in that page.
 */
final class ObjectAddress {
  private static final int OFFSET_BITS = 16;
  private static final int PAGE_BITS = 32;

  /** An object must start below this offset in its page, though it may end beyond. */
  static final int PAGE_BYTES = 1 << OFFSET_BITS;

  private ObjectAddress() {}

  static long startOf(int partition, int page) {
    return ((long) partition << PAGE_BITS | page) << OFFSET_BITS;
  }

  static int partitionOf(long address) {
    return (int) (address >>> (PAGE_BITS + OFFSET_BITS));
  }

  static int pageOf(long address) {
    return (int) (address >>> OFFSET_BITS);
  }

  static int offsetOf(long address) {
    return (int) address & (PAGE_BYTES - 1);
  }
}
