package io.cruet.protocol.internal.serialization;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.ObjectSlot;
import java.lang.reflect.InaccessibleObjectException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a program's objects into bytes and back, with no need to register their classes. A {@link
 * FlatCodec} writes those that are flat, and Kryo all others. Only one thread may use an instance,
 * and its inputs and outputs must be arrays and not streams.
 *
 * <p>The first byte tells the two formats apart. Kryo starts with 0 for null or with a class's
 * number, which {@link KryoSetup} keeps below 128. A flat object starts with 128 plus its number in
 * {@link FlatTypes}.
 */
public final class KryoSerializer implements ObjectSlot.Bytes {
  /** The classes of the JDK, other than enums, that are known to be immutable. */
  public static final List<Class<?>> IMMUTABLE_JDK_TYPES = FlatCodec.BASIC_TYPES;

  private static final int FLAT = 0x80;

  /** A flat object of up to this size is read in about the time of a look-up in a cache. */
  private static final int CHEAP_BYTES = 64;

  private final Class<?> program;
  private final List<Declarations.Coding<?>> codings;
  private boolean lastReadWasCheap;

  // These are made on first use. Loading Kryo takes longer than a small job.
  private @Nullable Kryo kryo;
  private @Nullable Input input;
  private @Nullable FlatTypes flatTypes;
  private @Nullable ShortStringCache strings;

  public KryoSerializer(Class<?> program, List<Declarations.Coding<?>> codings) {
    this.program = program;
    this.codings = codings;
  }

  /**
   * Appends an object to the output.
   *
   * @throws IllegalArgumentException if it cannot be serialized
   */
  public void write(Output out, @Nullable Object object) {
    if (object == null) {
      out.writeByte(Kryo.NULL);
      return;
    }
    try {
      int number = flatTypes().numberOf(object.getClass());
      if (number >= 0) {
        out.writeByte(FLAT | number);
        flatTypes().codec(number).write(out, object);
      } else {
        kryo().writeClassAndObject(out, object);
      }
    } catch (KryoException | IllegalArgumentException | InaccessibleObjectException e) {
      throw notCopyable(object, e);
    }
  }

  private static IllegalArgumentException notCopyable(Object object, RuntimeException cause) {
    return new IllegalArgumentException(
        "a "
            + object.getClass().getName()
            + " cannot be copied ("
            + String.valueOf(cause.getMessage()).lines().findFirst().orElse("")
            + "); declare a Codec for it, or for the part that is at fault",
        cause);
  }

  /** Reads the next object, and moves the input past it. */
  public @Nullable Object read(Input in) {
    int start = in.position();
    byte first = in.readByte();
    if (first == Kryo.NULL) {
      return null;
    } else if ((first & FLAT) == 0) {
      in.setPosition(start);
      return kryo().readClassAndObject(in);
    }
    FlatInput flat = new FlatInput(in.getBuffer(), start, strings());
    Object object = readFlat(flat);
    in.setPosition(flat.position());
    return object;
  }

  /** Reads the object that starts at an offset. */
  public @Nullable Object read(byte[] bytes, int start) {
    if ((bytes[start] & FLAT) == 0) {
      lastReadWasCheap = false;
      return read(inputAt(bytes, start));
    }
    FlatInput flat = new FlatInput(bytes, start, strings());
    Object object = readFlat(flat);
    lastReadWasCheap = flat.position() - start <= CHEAP_BYTES;
    return object;
  }

  /**
   * Returns whether {@link #read(byte[], int)} last read an object too small to be worth caching.
   */
  public boolean lastReadWasCheap() {
    return lastReadWasCheap;
  }

  /** Returns whether an object is flat, so that a copy of it would be no different. */
  public boolean isFlat(Object object) {
    return flatTypes().numberOf(object.getClass()) >= 0;
  }

  private Object readFlat(FlatInput in) {
    return flatTypes().codec(in.readByte() & (FLAT - 1)).read(in);
  }

  @Override
  public byte[] encode(Object object) {
    Output out = new Output(64, -1);
    write(out, object);
    return out.toBytes();
  }

  @Override
  public Object decode(byte[] bytes) {
    return requireNonNull(read(new Input(bytes)));
  }

  private Input inputAt(byte[] bytes, int start) {
    if (input == null) {
      input = new Input();
    }
    input.setBuffer(bytes);
    input.setPosition(start);
    return input;
  }

  private Kryo kryo() {
    if (kryo == null) {
      kryo = KryoSetup.create(program, codings);
    }
    return kryo;
  }

  private FlatTypes flatTypes() {
    if (flatTypes == null) {
      flatTypes = new FlatTypes(program, codings);
    }
    return flatTypes;
  }

  private ShortStringCache strings() {
    if (strings == null) {
      strings = new ShortStringCache();
    }
    return strings;
  }
}
