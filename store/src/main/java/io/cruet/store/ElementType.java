package io.cruet.store;

import java.util.function.IntFunction;

/**
 * What a region holds. A region has a type because Java cannot view a {@code byte[]} as an {@code
 * int[]}, and an in-process server can lend a chunk only as the array that its reader wants.
 *
 * @param <A> the array type that carries such elements
 */
public final class ElementType<A> {
  public static final ElementType<byte[]> BYTE = new ElementType<>("byte", Byte.BYTES, byte[]::new);
  public static final ElementType<short[]> SHORT =
      new ElementType<>("short", Short.BYTES, short[]::new);
  public static final ElementType<int[]> INT = new ElementType<>("int", Integer.BYTES, int[]::new);
  public static final ElementType<long[]> LONG = new ElementType<>("long", Long.BYTES, long[]::new);

  private final String name;
  private final int bytes;

  private final IntFunction<A> allocator;

  private ElementType(String name, int bytes, IntFunction<A> allocator) {
    this.name = name;
    this.bytes = bytes;

    this.allocator = allocator;
  }

  /** Returns the size of one element. */
  public int bytes() {
    return bytes;
  }

  public A newArray(int length) {
    return allocator.apply(length);
  }

  @Override
  public String toString() {
    return name;
  }
}
