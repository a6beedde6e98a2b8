package io.cruet.graph.internal.storage.layout;

import io.cruet.store.ElementType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way to store edge weights. A graph uses the narrowest that holds all of its weights exactly.
 *
 * @param <A> the array type that carries them
 */
public abstract class WeightType<A> {
  /** A set of types, as in {@link #fitting}, that has them all. */
  public static final int ANY = -1;

  private static final List<WeightType<?>> NARROWEST_FIRST =
      List.of(new Bytes(), new Shorts(), new Ints(), new Floats(), new Doubles());

  private final ElementType<A> element;

  private WeightType(ElementType<A> element) {
    this.element = element;
  }

  /** Returns the set of types that hold a weight exactly, as bits that can be intersected. */
  public static int fitting(double weight) {
    int whole = (int) weight;
    int floatsAndDoubles = (float) weight == weight ? 8 | 16 : 16;
    // Bits are compared so that -0.0 does not pass for 0.
    if (Double.doubleToRawLongBits(whole) != Double.doubleToRawLongBits(weight)) {
      return floatsAndDoubles;
    }
    return (whole >>> Byte.SIZE == 0 ? 1 : 0)
        | (whole == (short) whole ? 2 : 0)
        | 4
        | floatsAndDoubles;
  }

  /** Returns the narrowest type of a set, or null for {@link #ANY}, which no weight gives. */
  public static @Nullable WeightType<?> narrowest(int fitting) {
    return fitting == ANY ? null : ofCode(Integer.numberOfTrailingZeros(fitting));
  }

  static WeightType<?> ofCode(int code) {
    return NARROWEST_FIRST.get(code);
  }

  int code() {
    return NARROWEST_FIRST.indexOf(this);
  }

  public final ElementType<A> element() {
    return element;
  }

  public abstract double get(A array, int index);

  public abstract void set(A array, int index, double weight);

  /** Copies one weight without decoding it. */
  public abstract void copy(A from, int index, A to, int at);

  private static final class Bytes extends WeightType<byte[]> {
    Bytes() {
      super(ElementType.BYTE);
    }

    @Override
    public double get(byte[] array, int index) {
      return array[index] & 0xFF;
    }

    @Override
    public void copy(byte[] from, int index, byte[] to, int at) {
      to[at] = from[index];
    }

    @Override
    public void set(byte[] array, int index, double weight) {
      array[index] = (byte) (int) weight;
    }
  }

  private static final class Shorts extends WeightType<short[]> {
    Shorts() {
      super(ElementType.SHORT);
    }

    @Override
    public double get(short[] array, int index) {
      return array[index];
    }

    @Override
    public void copy(short[] from, int index, short[] to, int at) {
      to[at] = from[index];
    }

    @Override
    public void set(short[] array, int index, double weight) {
      array[index] = (short) (int) weight;
    }
  }

  private static final class Ints extends WeightType<int[]> {
    Ints() {
      super(ElementType.INT);
    }

    @Override
    public double get(int[] array, int index) {
      return array[index];
    }

    @Override
    public void copy(int[] from, int index, int[] to, int at) {
      to[at] = from[index];
    }

    @Override
    public void set(int[] array, int index, double weight) {
      array[index] = (int) weight;
    }
  }

  private static final class Floats extends WeightType<int[]> {
    Floats() {
      super(ElementType.INT);
    }

    @Override
    public double get(int[] array, int index) {
      return Float.intBitsToFloat(array[index]);
    }

    @Override
    public void copy(int[] from, int index, int[] to, int at) {
      to[at] = from[index];
    }

    @Override
    public void set(int[] array, int index, double weight) {
      array[index] = Float.floatToRawIntBits((float) weight);
    }
  }

  private static final class Doubles extends WeightType<long[]> {
    Doubles() {
      super(ElementType.LONG);
    }

    @Override
    public double get(long[] array, int index) {
      return Double.longBitsToDouble(array[index]);
    }

    @Override
    public void copy(long[] from, int index, long[] to, int at) {
      to[at] = from[index];
    }

    @Override
    public void set(long[] array, int index, double weight) {
      array[index] = Double.doubleToRawLongBits(weight);
    }
  }
}
