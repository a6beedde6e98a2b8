package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.CommandBatch;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/**
 * One area of shared memory. A task appends to it what the device is to get, and sets aside room
 * for what comes back.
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
   * Orders what follows after the filling. The daemon's answer has done that in time, but not in
   * Java's memory model.
   */
  synchronized TransferBuffer afterDownload() {
    return this;
  }

  /** Sets aside room that starts at a multiple of 8, and returns where. */
  int take(int size) {
    int start = (bytes.position() + 7) & -8;
    bytes.position(start + size);
    return start;
  }

  /** Appends whatever a packer puts, and has it written to a buffer. */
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
