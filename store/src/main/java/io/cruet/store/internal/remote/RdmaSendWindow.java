package io.cruet.store.internal.remote;

import static java.util.Objects.requireNonNull;

import io.cruet.store.StoreException;
import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.ElementCopier;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.verbs.QueuePair;
import io.cruet.store.internal.wire.ExtentFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The RDMA transfers in flight to one server. Each is cut into slices, which pass in order through
 * a ring of slots in a registered staging buffer. Transfers allocate no memory. One thread at a
 * time may use it.
 */
final class RdmaSendWindow {
  static final int SLOT_BYTES = 1 << 16;
  static final int STAGING_BYTES = QueuePair.DEPTH * SLOT_BYTES;

  /**
   * The most transfers that can be queued. It is large so that a big batch reaches all its servers
   * without waiting for one of them.
   */
  private static final int MAX_TRANSFERS = 1024;

  /**
   * A completion is requested for at least one in this many slices, and covers the slices before
   * it.
   */
  private static final int SLICES_PER_COMPLETION = 8;

  /**
   * A transfer within one chunk. Offsets and sizes are in bytes, except the array index {@code at}.
   */
  @SuppressWarnings("NullAway.Init") // Each use fills it in.
  private static final class Transfer {
    RdmaAccess<?> extent;
    RdmaAccess.Key key;
    TransferDirection direction;
    CompletionCounter completions;
    @Nullable Object array;
    long offset;
    int at;
    int bytes;
    int posted;
    int finished;
  }

  final ByteBuffer staging = ByteBuffer.allocateDirect(STAGING_BYTES);

  private final ElementCopier copier = new ElementCopier(staging);
  private final Deque<Transfer> spare = new ArrayDeque<>(MAX_TRANSFERS);
  private final Deque<Transfer> unposted = new ArrayDeque<>(MAX_TRANSFERS);
  private final Deque<Transfer> unfinished = new ArrayDeque<>(MAX_TRANSFERS);
  private long postedSlices;
  private long finishedSlices;
  private long succeeded;

  RdmaSendWindow() {
    Stream.generate(Transfer::new).limit(MAX_TRANSFERS).forEach(spare::add);
  }

  boolean isFull() {
    return spare.isEmpty();
  }

  boolean isEmpty() {
    return unfinished.isEmpty();
  }

  /** Returns how many transfers have succeeded so far. */
  long succeeded() {
    return succeeded;
  }

  void add(
      RdmaAccess<?> extent,
      TransferDirection direction,
      long offset,
      Object array,
      int at,
      int count,
      CompletionCounter completions) {
    RdmaAccess.Key key = extent.keyAt(direction, offset * extent.elementBytes());
    Transfer transfer = spare.pop();
    transfer.extent = extent;
    transfer.key = key;
    transfer.direction = direction;
    transfer.completions = completions;
    transfer.array = array;
    transfer.offset = offset * extent.elementBytes();
    transfer.at = at;
    transfer.bytes = count * extent.elementBytes();
    completions.expect();
    enqueue(transfer);
  }

  private void enqueue(Transfer transfer) {
    transfer.posted = 0;
    transfer.finished = 0;
    unposted.add(transfer);
    unfinished.add(transfer);
  }

  /**
   * Handles finished slices, posts as many new ones as fit, and returns whether any had finished.
   */
  boolean advance(QueuePair pair) throws IOException {
    long ticket = postedSlices == finishedSlices ? -1 : pair.poll();
    while (finishedSlices <= ticket) {
      finishSlice(unfinished.element());
    }
    while (canPost()) {
      postSlice(unposted.element(), pair);
    }
    return ticket >= 0;
  }

  private boolean canPost() {
    return !unposted.isEmpty() && postedSlices - finishedSlices < QueuePair.DEPTH;
  }

  private void postSlice(Transfer transfer, QueuePair pair) throws IOException {
    long slice = postedSlices++;
    int start = transfer.posted;
    int bytes = Math.min(SLOT_BYTES, transfer.bytes - start);
    transfer.posted += bytes;
    boolean last = transfer.posted == transfer.bytes;
    if (last) {
      unposted.remove();
    }
    QueuePair.Verb verb = QueuePair.Verb.READ;
    if (transfer.direction == TransferDirection.WRITE) {
      copy(transfer, slice, start, bytes);
      verb = last ? QueuePair.Verb.VISIBLE_WRITE : QueuePair.Verb.WRITE;
    }
    pair.post(
        verb,
        slotOf(slice),
        bytes,
        transfer.key.address() + transfer.offset % ExtentFile.SEGMENT_BYTES + start,
        transfer.key.value(),
        !canPost() || postedSlices % SLICES_PER_COMPLETION == 0 ? slice : -1);
  }

  private void finishSlice(Transfer transfer) {
    int bytes = Math.min(SLOT_BYTES, transfer.bytes - transfer.finished);
    if (transfer.direction == TransferDirection.READ) {
      copy(transfer, finishedSlices, transfer.finished, bytes);
    }
    finishedSlices++;
    transfer.finished += bytes;
    if (transfer.finished == transfer.bytes) {
      succeeded++;
      retire(unfinished.remove()).succeed();
    }
  }

  private void copy(Transfer transfer, long slice, int start, int bytes) {
    int size = transfer.extent.elementBytes();
    copier.copy(
        transfer.direction,
        slotOf(slice),
        requireNonNull(transfer.array),
        transfer.at + start / size,
        bytes / size);
  }

  private static int slotOf(long slice) {
    return (int) (slice % QueuePair.DEPTH) * SLOT_BYTES;
  }

  private CompletionCounter retire(Transfer transfer) {
    transfer.array = null;
    spare.push(transfer);
    return transfer.completions;
  }

  /**
   * Restarts every transfer with a fresh key, or fails it if the server refuses a key. Repeating a
   * write is harmless, because each byte has one writer. The old queue pair must have been closed.
   */
  void restart() {
    unfinished.forEach(transfer -> transfer.extent.forgetKeys());
    StoreException gone = null;
    for (Transfer transfer : drain()) {
      try {
        if (gone == null) {
          transfer.key = transfer.extent.keyAt(transfer.direction, transfer.offset);
          enqueue(transfer);
        } else {
          retire(transfer).fail(gone);
        }
      } catch (StoreException e) {
        gone = e.reason() == StoreException.Reason.UNREACHABLE ? e : null;
        retire(transfer).fail(e);
      }
    }
  }

  /** Fails every transfer. The queue pair must have been closed. */
  void failAll(StoreException cause) {
    drain().forEach(transfer -> retire(transfer).fail(cause));
  }

  private List<Transfer> drain() {
    List<Transfer> all = List.copyOf(unfinished);
    unfinished.clear();
    unposted.clear();
    finishedSlices = postedSlices;
    return all;
  }
}
