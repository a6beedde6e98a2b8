package io.cruet.worker.internal.objects;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The immutable messages that this worker has sent, kept as objects for one superstep, so that
 * receivers on the same worker need not deserialize them. Their bytes are always written too, so a
 * message that is not kept, or whose superstep is run again, is read from those.
 *
 * <p>Many threads may add pages at once. The other methods are called while none computes.
 */
final class LocalMessages {
  /** The most that one superstep's messages may take. Any further ones are not kept. */
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 16;

  /** Roughly what a message takes on the heap beyond its serialized size. */
  private static final int OBJECT_OVERHEAD = 64;

  private static final @Nullable Object[] @Nullable [] NO_PAGES = {};

  /** By the id of a payload, and then by page and index. */
  private Map<Long, @Nullable Object[] @Nullable []> sending = new HashMap<>();

  private Map<Long, @Nullable Object[] @Nullable []> sent = Map.of();
  private long bytes;

  synchronized boolean hasRoom() {
    return bytes < MAX_BYTES;
  }

  /** Keeps the messages of a page, which has null for those that must be copied. */
  synchronized void add(long payloadId, int page, @Nullable Object[] messages, int pageBytes) {
    @Nullable Object[] @Nullable [] pages = sending.getOrDefault(payloadId, NO_PAGES);
    if (page >= pages.length) {
      pages = Arrays.copyOf(pages, 2 * page + 1);
      sending.put(payloadId, pages);
    }
    pages[page] = messages;
    bytes += pageBytes + (long) OBJECT_OVERHEAD * messages.length;
  }

  /** Makes the messages that have been added available, and forgets the earlier ones. */
  synchronized void startSuperstep() {
    sent = sending;
    sending = new HashMap<>();
    bytes = 0;
  }

  /** Returns that many pages of a payload from the last superstep, with null for any not kept. */
  synchronized @Nullable Object[] @Nullable [] pagesOf(long payloadId, int count) {
    return Arrays.copyOf(sent.getOrDefault(payloadId, NO_PAGES), count);
  }

  synchronized void clear() {
    sending.clear();
    startSuperstep();
  }
}
