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
 * <p>The garbage collector has to copy what is kept. So when there are many messages, they are kept
 * only if those of the last superstep had several receivers each.
 *
 * <p>Many threads may add pages at once. The other methods are called while none computes.
 */
final class LocalMessages {
  /** Messages of this size in all mostly die before a garbage collection has to copy them. */
  private static final long CHEAP_BYTES = 16 << 20;

  /** With this many receivers for each message, sharing saves more than copying costs. */
  private static final int MANY_RECEIVERS = 4;

  /** The most that one superstep's messages may take in any case. */
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 16;

  /** Roughly what a message takes on the heap beyond its serialized size. */
  private static final int OBJECT_OVERHEAD = 64;

  private static final @Nullable Object[] @Nullable [] NO_PAGES = {};

  /** By the id of a payload, and then by page and index. */
  private Map<Long, @Nullable Object[] @Nullable []> sending = new HashMap<>();

  private Map<Long, @Nullable Object[] @Nullable []> sent = Map.of();
  private long limit = Math.min(CHEAP_BYTES, MAX_BYTES);

  // The totals of this superstep, with the messages that are not kept.
  private long bytes;
  private long written;
  private long read;

  synchronized boolean hasRoom() {
    return bytes < limit;
  }

  synchronized void countWritten(int messages, int serializedBytes) {
    written += messages;
    bytes += serializedBytes + (long) OBJECT_OVERHEAD * messages;
  }

  synchronized void countRead(long messages) {
    read += messages;
  }

  /** Keeps the messages of a page, which has null for those that must be copied. */
  synchronized void add(long payloadId, int page, @Nullable Object[] messages) {
    @Nullable Object[] @Nullable [] pages = sending.getOrDefault(payloadId, NO_PAGES);
    if (page >= pages.length) {
      pages = Arrays.copyOf(pages, 2 * page + 1);
      sending.put(payloadId, pages);
    }
    pages[page] = messages;
  }

  /** Makes the messages that have been added available, and forgets the earlier ones. */
  synchronized void startSuperstep() {
    sent = sending;
    sending = new HashMap<>();
    boolean widelyRead = read > 0 && read >= MANY_RECEIVERS * written;
    limit = widelyRead ? MAX_BYTES : bytes <= CHEAP_BYTES ? Math.min(CHEAP_BYTES, MAX_BYTES) : 0;
    bytes = 0;
    written = 0;
    read = 0;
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
