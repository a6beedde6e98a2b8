package io.cruet.store.internal;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.stream.IntStream;

/** Copies between arrays and memory outside the heap, where elements are little-endian. */
public final class ElementCopier {
  private final Buffer[] views;

  /**
   * Creates typed views of the memory, so that copies at element-aligned offsets allocate nothing.
   */
  public ElementCopier(ByteBuffer memory) {
    this.views =
        IntStream.range(0, 4).mapToObj(shift -> viewOf(memory, 0, shift)).toArray(Buffer[]::new);
  }

  /** Copies elements out of memory for a read, or into it for a write. */
  public void copy(TransferDirection direction, int byteOffset, Object array, int at, int count) {
    int shift = shiftOf(array);
    copy(direction == TransferDirection.READ, views[shift], byteOffset >> shift, array, at, count);
  }

  /** Copies at any byte offset, through a temporary view. The buffer's position is ignored. */
  public static void copy(
      TransferDirection direction,
      ByteBuffer memory,
      int byteOffset,
      Object array,
      int at,
      int count) {
    copy(
        direction == TransferDirection.READ,
        viewOf(memory, byteOffset, shiftOf(array)),
        0,
        array,
        at,
        count);
  }

  private static void copy(boolean read, Buffer view, int index, Object array, int at, int count) {
    if (view instanceof LongBuffer longs) {
      if (read) {
        longs.get(index, (long[]) array, at, count);
      } else {
        longs.put(index, (long[]) array, at, count);
      }
    } else if (view instanceof IntBuffer ints) {
      if (read) {
        ints.get(index, (int[]) array, at, count);
      } else {
        ints.put(index, (int[]) array, at, count);
      }
    } else if (view instanceof ShortBuffer shorts) {
      if (read) {
        shorts.get(index, (short[]) array, at, count);
      } else {
        shorts.put(index, (short[]) array, at, count);
      }
    } else if (read) {
      ((ByteBuffer) view).get(index, (byte[]) array, at, count);
    } else {
      ((ByteBuffer) view).put(index, (byte[]) array, at, count);
    }
  }

  private static int shiftOf(Object array) {
    return array instanceof long[]
        ? 3
        : array instanceof int[] ? 2 : array instanceof short[] ? 1 : 0;
  }

  private static Buffer viewOf(ByteBuffer memory, int byteOffset, int shift) {
    ByteBuffer bytes =
        memory.slice(byteOffset, memory.limit() - byteOffset).order(ByteOrder.LITTLE_ENDIAN);
    return switch (shift) {
      case 3 -> bytes.asLongBuffer();
      case 2 -> bytes.asIntBuffer();
      case 1 -> bytes.asShortBuffer();
      default -> bytes;
    };
  }
}
