package io.cruet.store.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Copies between arrays and memory outside the heap, where elements are little-endian. */
public final class Elements {
  private Elements() {}

  /**
   * Copies elements out of memory for a read, or into it for a write. The buffer's position is not
   * used.
   */
  public static void copy(
      Operation operation, ByteBuffer memory, int byteOffset, Object array, int at, int count) {
    boolean read = operation == Operation.READ;
    ByteBuffer view =
        memory.slice(byteOffset, memory.limit() - byteOffset).order(ByteOrder.LITTLE_ENDIAN);
    if (array instanceof long[] longs) {
      if (read) {
        view.asLongBuffer().get(longs, at, count);
      } else {
        view.asLongBuffer().put(longs, at, count);
      }
    } else if (array instanceof int[] ints) {
      if (read) {
        view.asIntBuffer().get(ints, at, count);
      } else {
        view.asIntBuffer().put(ints, at, count);
      }
    } else if (array instanceof short[] shorts) {
      if (read) {
        view.asShortBuffer().get(shorts, at, count);
      } else {
        view.asShortBuffer().put(shorts, at, count);
      }
    } else if (read) {
      view.get((byte[]) array, at, count);
    } else {
      view.put((byte[]) array, at, count);
    }
  }
}
