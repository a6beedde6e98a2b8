package io.cruet.worker.internal.objects;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.io.Output;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes objects to pages, and reads them back by their {@linkplain ObjectAddress addresses}. Each
 * thread has its own, and fills a page of its own. Call {@link #flush} before a buffer is drained,
 * and before writing to another.
 */
public final class ObjectCodec {
  private static final long NO_PAGE = -1;
  private static final @Nullable Object[] NONE = {};

  private final KryoSerializer serializer;
  private final PayloadReader payloads;
  private final ImmutableMessageCache cache = new ImmutableMessageCache();
  private final Output scratch = new Output(256, -1);
  private long messagesRead;

  // The page that is being filled.
  private final Output page = new Output(256, -1);
  private long pageStart = NO_PAGE;
  private int count;
  private boolean keepsMessages;
  private @Nullable Object[] kept = NONE;

  public ObjectCodec(KryoSerializer serializer, PayloadReader payloads) {
    this.serializer = serializer;
    this.payloads = payloads;
  }

  /** Writes an object, and returns its address. */
  public long write(@Nullable Object object, PayloadBuffer buffer) {
    if (pageStart == NO_PAGE
        || page.position() >= ObjectAddress.PAGE_BYTES
        || count == ObjectAddress.PAGE_OBJECTS) {
      flush(buffer);
      pageStart = buffer.claim();
      keepsMessages = payloads.local().hasRoom();
    }
    long address = ObjectAddress.of(pageStart, count++, page.position());
    serializer.write(page, object);
    return address;
  }

  /** Writes a message, and if it is flat also keeps it for receivers on this worker. */
  public long writeMessage(Object message, PayloadBuffer buffer) {
    long address = write(message, buffer);
    if (keepsMessages && serializer.isFlat(message)) {
      if (count > kept.length) {
        kept = Arrays.copyOf(kept, Math.min(8 * count, ObjectAddress.PAGE_OBJECTS));
      }
      kept[count - 1] = message;
    }
    return address;
  }

  /** Hands the page that is being filled to the buffer. */
  public void flush(PayloadBuffer buffer) {
    if (pageStart != NO_PAGE) {
      buffer.fill(pageStart, page.getBuffer(), page.position());
      payloads.local().countWritten(count, page.position());
      if (kept.length > 0) {
        payloads.local().add(buffer.id(), ObjectAddress.pageOf(pageStart), kept);
      }
      page.reset();
      pageStart = NO_PAGE;
      count = 0;
      kept = NONE;
    }
  }

  /** Returns a new copy of the object at an address. */
  public @Nullable Object read(long address) {
    return serializer.read(payloads.pageOf(address), ObjectAddress.offsetOf(address));
  }

  /**
   * Returns the message at an address. Receivers may share it if it is immutable, and otherwise
   * each call makes a new copy.
   *
   * @param mayRecur whether other receivers may have the same address, as they do for a broadcast
   */
  public Object readMessage(long address, boolean mayRecur) {
    messagesRead++;
    Object message = payloads.localMessage(address);
    return message != null ? message : deserialize(address, mayRecur);
  }

  private Object deserialize(long address, boolean mayRecur) {
    Object message = cache.get(address);
    if (message == null) {
      message = requireNonNull(read(address));
      if (mayRecur && !serializer.lastReadWasCheap()) {
        cache.offer(address, message);
      }
    }
    return message;
  }

  /** Forgets the messages that have been read, as the next superstep reuses their addresses. */
  public void forgetMessages() {
    cache.clear();
    payloads.local().countRead(messagesRead);
    messagesRead = 0;
  }

  /** Returns an equal object that later changes to the given one cannot affect. */
  public Object copy(Object object) {
    if (serializer.isFlat(object)) {
      return object;
    }
    scratch.reset();
    serializer.write(scratch, object);
    return requireNonNull(serializer.read(scratch.getBuffer(), 0));
  }
}
