package io.cruet.worker.internal.objects;

import java.util.ArrayDeque;

/**
 * Keeps the arrays of one superstep's pages for the next. Pages outlive the young generation, so
 * new ones would be copied by the garbage collector and then fill the old one. It is thread-safe.
 */
final class PagePool {
  /** A full page, and room for a last object of a usual size to run past its end. */
  private static final int ARRAY_BYTES = ObjectAddress.PAGE_BYTES + 2048;

  private final ArrayDeque<byte[]> free = new ArrayDeque<>();

  /** Returns an array of at least that length, with any contents. */
  synchronized byte[] take(int length) {
    if (length < ARRAY_BYTES / 2 || length > ARRAY_BYTES) {
      return new byte[length];
    }
    byte[] reused = free.poll();
    return reused != null ? reused : new byte[ARRAY_BYTES];
  }

  /** Takes back an array that nobody reads any more. */
  synchronized void release(byte[] page) {
    if (page.length == ARRAY_BYTES) {
      free.push(page);
    }
  }

  /** Drops the arrays that were not needed, so that the pool shrinks with the traffic. */
  synchronized void clear() {
    free.clear();
  }
}
