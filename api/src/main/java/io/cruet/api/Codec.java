package io.cruet.api;

import io.cruet.api.internal.Declarations;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How objects of one class, and of its subclasses, are copied and stored. Most classes need none.
 * Pass it to {@link VertexProgram#declare}.
 */
public final class Codec<T> extends Declaration {
  /** Writes an object. */
  @FunctionalInterface
  public interface Encoder<T> {
    void write(DataOutput out, T object) throws IOException;
  }

  /** Reads exactly what the encoder wrote. */
  @FunctionalInterface
  public interface Decoder<T> {
    T read(DataInput in) throws IOException;
  }

  private final Declarations.Coding<T> coding;

  private Codec(Declarations.Coding<T> coding) {
    this.coding = coding;
  }

  public static <T> Codec<T> of(Class<T> type, Encoder<T> encoder, Decoder<T> decoder) {
    return new Codec<>(new Declarations.Coding<>(type, encoder, decoder));
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(coding);
  }
}
