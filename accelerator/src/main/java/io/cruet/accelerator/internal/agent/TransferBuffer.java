package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.CommandBatch;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/**
 * One area of memory that is shared with the daemon, which the protocol calls a <em>slot</em>. A
 * task appends its input for the device, and reserves room for the results.
 */
final class TransferBuffer {
  final int number;
  final ByteBuffer bytes;

  TransferBuffer(int number, ByteBuffer bytes) {
    this.number = number;
    this.bytes = bytes.order(ByteOrder.nativeOrder());
  }

  synchronized CommandBatch fill(DaemonConnection.Task task) {
    bytes.clear();
    return task.pack(this);
  }

  /**
   * Makes the writes of {@link #fill} visible to the calling thread. The daemon's reply already
   * comes after them, but that is no happens-before edge in Java's memory model.
   */
  synchronized TransferBuffer afterDownload() {
    return this;
  }

  /** Reserves room at an 8-byte boundary, and returns its offset. */
  int take(int size) {
    int start = (bytes.position() + 7) & -8;
    bytes.position(start + size);
    return start;
  }

  /** Appends what {@code packer} writes, and adds a command that copies it to a device buffer. */
  void send(
      CommandBatch commands, CommandBatch.Buffer buffer, long offset, Consumer<ByteBuffer> packer) {
    int start = take(0);
    packer.accept(bytes);
    commands.write(buffer, offset, number, start, bytes.position() - start);
  }

  static void putLongs(ByteBuffer out, long[] words, int from, int count) {
    out.asLongBuffer().put(words, from, count);
    out.position(out.position() + count * Long.BYTES);
  }

  static void putInts(ByteBuffer out, int[] numbers, int from, int count) {
    out.asIntBuffer().put(numbers, from, count);
    out.position(out.position() + count * Integer.BYTES);
  }
}
