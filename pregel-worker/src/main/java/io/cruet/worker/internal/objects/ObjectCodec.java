package io.cruet.worker.internal.objects;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.cruet.protocol.internal.KryoSerializer;
import org.jspecify.annotations.Nullable;

/** One thread's way to turn objects into words and back. */
public final class ObjectCodec {
  private static final long NO_PAGE = -1;

  private final KryoSerializer serializer;
  private final Output page = new Output(256, -1);
  private final Output scratch = new Output(256, -1);
  private final Input input = new Input();
  private long pageStart = NO_PAGE;

  public ObjectCodec(KryoSerializer serializer) {
    this.serializer = serializer;
  }

  /** Writes an object. Call {@link #flush} before the pages are drained, or others are given. */
  public long write(@Nullable Object object, PayloadBuffer pages) {
    if (page.position() >= ObjectAddress.PAGE_BYTES) {
      flush(pages);
    }
    if (pageStart == NO_PAGE) {
      pageStart = pages.claim();
    }
    long word = pageStart + page.position();
    serializer.write(page, object);
    return word;
  }

  public void flush(PayloadBuffer pages) {
    if (pageStart != NO_PAGE) {
      pages.fill(pageStart, page.getBuffer(), page.position());
      page.reset();
      pageStart = NO_PAGE;
    }
  }

  public @Nullable Object read(long word, PayloadReader payloads) {
    input.setBuffer(payloads.pageOf(word));
    input.setPosition(ObjectAddress.offsetOf(word));
    return serializer.read(input);
  }

  /** Returns a deep copy, made in the same way as one that travels. */
  public Object copy(Object object) {
    scratch.reset();
    serializer.write(scratch, object);
    input.setBuffer(scratch.getBuffer(), 0, scratch.position());
    return requireNonNull(serializer.read(input));
  }
}
