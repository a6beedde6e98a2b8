package io.cruet.protocol.internal;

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

/** One thread's Kryo, set up so that a program's classes need no registration. */
public final class KryoSerializer implements ObjectSlot.Bytes {
  private final Class<?> program;
  private final List<Declarations.Coding<?>> codings;

  /** Made on first use, as loading Kryo takes longer than a small job. */
  private @Nullable Kryo kryo;

  public KryoSerializer(Class<?> program, List<Declarations.Coding<?>> codings) {
    this.program = program;
    this.codings = codings;
  }

  public void write(Output out, @Nullable Object object) {
    try {
      kryo().writeClassAndObject(out, object);
    } catch (KryoException | IllegalArgumentException | InaccessibleObjectException e) {
      throw new IllegalArgumentException(
          "a "
              + requireNonNull(object).getClass().getName()
              + " cannot be copied ("
              + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
              + "); declare a Codec for it, or for the part that is at fault",
          e);
    }
  }

  public @Nullable Object read(Input in) {
    return kryo().readClassAndObject(in);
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

  private Kryo kryo() {
    if (kryo == null) {
      kryo = KryoSetup.create(program, codings);
    }
    return kryo;
  }
}
