package io.cruet.worker.internal.objects;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import org.jspecify.annotations.Nullable;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** One thread's Kryo. It turns objects into words and back. */
public final class ObjectCodec {
  private static final long NO_PAGE = -1;

  private final Kryo kryo = new Kryo();
  private final Output page = new Output(256, -1);
  private final Output scratch = new Output(256, -1);
  private final Input input = new Input();
  private long pageStart = NO_PAGE;

  /** Makes a codec that finds classes as the program does. */
  public ObjectCodec(Class<?> program) {
    kryo.setClassLoader(program.getClassLoader());
    kryo.setRegistrationRequired(false);
    kryo.setReferences(true);
    kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
  }

  /** Writes an object. Call {@link #flush} before the pages are drained, or others are given. */
  public long write(@Nullable Object object, Pages pages) {
    if (page.position() >= Pages.PAGE_BYTES) {
      flush(pages);
    }
    if (pageStart == NO_PAGE) {
      pageStart = pages.claim();
    }
    long word = pageStart + page.position();
    kryo.writeClassAndObject(page, object);
    return word;
  }

  public void flush(Pages pages) {
    if (pageStart != NO_PAGE) {
      pages.fill(pageStart, page.toBytes());
      page.reset();
      pageStart = NO_PAGE;
    }
  }

  public @Nullable Object read(long word, Payloads payloads) {
    input.setBuffer(payloads.pageOf(word));
    input.setPosition((int) word & (Pages.PAGE_BYTES - 1));
    return kryo.readClassAndObject(input);
  }

  /** Returns a deep copy, made in the same way as one that travels. */
  public Object copy(Object object) {
    scratch.reset();
    kryo.writeClassAndObject(scratch, object);
    input.setBuffer(scratch.getBuffer(), 0, scratch.position());
    return kryo.readClassAndObject(input);
  }
}
