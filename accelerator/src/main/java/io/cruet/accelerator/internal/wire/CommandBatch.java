package io.cruet.accelerator.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds one frame of {@link DeviceOp commands} for the daemon, and counts the bytes that they
 * transfer.
 */
public final class CommandBatch {
  /** The id of a buffer on the device. */
  public record Buffer(int id) {}

  private ByteBuffer bytes = ByteBuffer.allocate(1 << 10);
  private long moved;

  @SuppressWarnings("EnumOrdinal") // The greeting checks that both ends have the same version.
  private ByteBuffer start(DeviceOp op, int room) {
    if (bytes.remaining() < 64 + room) {
      bytes = ByteBuffer.allocate(2 * bytes.capacity() + room).put(bytes.flip());
    }
    return bytes.put((byte) op.ordinal());
  }

  private ByteBuffer start(DeviceOp op, String text, int room) {
    byte[] encoded = text.getBytes(UTF_8);
    return start(op, encoded.length + room).putInt(encoded.length).put(encoded);
  }

  public CommandBatch compile(String source) {
    start(DeviceOp.COMPILE, source, 0);
    return this;
  }

  public CommandBatch map(int slot, int size) {
    start(DeviceOp.MAP, 0).putInt(slot).putInt(size);
    return this;
  }

  public void allocate(Buffer buffer, long size) {
    start(DeviceOp.ALLOCATE, 0).putInt(buffer.id()).putLong(size);
  }

  public void free(Buffer buffer) {
    start(DeviceOp.FREE, 0).putInt(buffer.id());
  }

  public void zero(Buffer buffer, long size) {
    start(DeviceOp.ZERO, 0).putInt(buffer.id()).putLong(size);
  }

  public void write(Buffer buffer, long offset, int slot, int from, int size) {
    if (size > 0) {
      start(DeviceOp.WRITE, 0)
          .putInt(buffer.id())
          .putLong(offset)
          .putInt(slot)
          .putInt(from)
          .putInt(size);
      moved += size;
    }
  }

  public void read(Buffer buffer, int slot, int to, int size) {
    start(DeviceOp.READ, 0).putInt(buffer.id()).putInt(slot).putInt(to).putInt(size);
    moved += size;
  }

  /**
   * Reads as many units as a counter on the device says. Their bytes are not included in {@link
   * #moved}.
   */
  public void readCounted(Buffer buffer, int slot, int to, int unit, Buffer counter) {
    start(DeviceOp.READ_COUNTED, 0)
        .putInt(buffer.id())
        .putInt(slot)
        .putInt(to)
        .putInt(unit)
        .putInt(counter.id());
  }

  /**
   * Launches a kernel, unless it has no work groups. Each argument is a buffer, an integer, or a
   * list of arguments.
   */
  public void launch(String kernel, int workGroups, Object... given) {
    if (workGroups > 0) {
      Object[] arguments = Stream.of(given).flatMap(CommandBatch::flatten).toArray();
      ByteBuffer out =
          start(DeviceOp.LAUNCH, kernel, 5 * arguments.length)
              .putInt(workGroups)
              .putInt(arguments.length);
      for (Object argument : arguments) {
        out.put((byte) (argument instanceof Buffer ? 'b' : 'i'))
            .putInt(argument instanceof Buffer buffer ? buffer.id() : (Integer) argument);
      }
    }
  }

  private static Stream<Object> flatten(Object argument) {
    return argument instanceof List<?> list
        ? list.stream().flatMap(CommandBatch::flatten)
        : Stream.of(argument);
  }

  public void skipIfZero(Buffer flag) {
    start(DeviceOp.SKIP_IF_ZERO, 0).putInt(flag.id());
  }

  public void label() {
    start(DeviceOp.LABEL, 0);
  }

  public long moved() {
    return moved;
  }

  public byte[] toBytes() {
    byte[] frame = new byte[bytes.position()];
    bytes.get(0, frame);
    return frame;
  }
}
