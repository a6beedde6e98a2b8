package io.cruet.store;

import java.util.function.IntFunction;

/**
 * The type of a region's elements. Regions are typed because Java cannot view a {@code byte[]} as
 * an {@code int[]}, and an in-process server hands its arrays to readers without copying them.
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

  /** Returns the size of one element in bytes. */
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
