package io.cruet.store;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * What a region holds. A region has a type because Java cannot view a {@code byte[]} as an {@code
 * int[]}, and an in-process server can lend a chunk only as the array that its reader wants.
 *
 * @param <A> the array type that carries such elements
 */
public final class ElementType<A> {
  public static final ElementType<byte[]> BYTE =
      new ElementType<>(
          "byte", Byte.BYTES, byte[].class, byte[]::new, a -> Arrays.fill(a, (byte) 0));
  public static final ElementType<short[]> SHORT =
      new ElementType<>(
          "short", Short.BYTES, short[].class, short[]::new, a -> Arrays.fill(a, (short) 0));
  public static final ElementType<int[]> INT =
      new ElementType<>("int", Integer.BYTES, int[].class, int[]::new, a -> Arrays.fill(a, 0));
  public static final ElementType<long[]> LONG =
      new ElementType<>("long", Long.BYTES, long[].class, long[]::new, a -> Arrays.fill(a, 0));

  private final String name;
  private final int bytes;
  private final Class<A> arrayClass;
  private final IntFunction<A> allocator;
  private final Consumer<A> eraser;

  private ElementType(
      String name, int bytes, Class<A> arrayClass, IntFunction<A> allocator, Consumer<A> eraser) {
    this.name = name;
    this.bytes = bytes;
    this.arrayClass = arrayClass;
    this.allocator = allocator;
    this.eraser = eraser;
  }

  /** Returns the size of one element. */
  public int bytes() {
    return bytes;
  }

  public A newArray(int length) {
    return allocator.apply(length);
  }

  /** Checks that {@code array} is of this type, zeroes it and returns it. */
  public A recycle(Object array) {
    A typed = arrayClass.cast(array);
    eraser.accept(typed);
    return typed;
  }

  @Override
  public String toString() {
    return name;
  }
}
