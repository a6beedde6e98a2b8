package io.cruet.accelerator.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/** A frame of {@link Op commands} in the making. It counts the bytes that they move. */
public final class Script {
  /** A kernel's argument that is a buffer. */
  public record Buffer(int id) {}

  private ByteBuffer bytes = ByteBuffer.allocate(1 << 10);
  private long moved;

  @SuppressWarnings("EnumOrdinal") // The greeting checks that both ends have the same version.
  private ByteBuffer start(Op op, int room) {
    if (bytes.remaining() < 64 + room) {
      bytes = ByteBuffer.allocate(2 * bytes.capacity() + room).put(bytes.flip());
    }
    return bytes.put((byte) op.ordinal());
  }

  private ByteBuffer start(Op op, String text, int room) {
    byte[] encoded = text.getBytes(UTF_8);
    return start(op, encoded.length + room).putInt(encoded.length).put(encoded);
  }

  public Script compile(String source) {
    start(Op.COMPILE, source, 0);
    return this;
  }

  public Script map(int slot, int size) {
    start(Op.MAP, 0).putInt(slot).putInt(size);
    return this;
  }

  public void allocate(Buffer buffer, long size) {
    start(Op.ALLOCATE, 0).putInt(buffer.id()).putLong(size);
  }

  public void free(Buffer buffer) {
    start(Op.FREE, 0).putInt(buffer.id());
  }

  public void zero(Buffer buffer, long size) {
    start(Op.ZERO, 0).putInt(buffer.id()).putLong(size);
  }

  public void write(Buffer buffer, long offset, int slot, int from, int size) {
    if (size > 0) {
      start(Op.WRITE, 0).putInt(buffer.id()).putLong(offset).putInt(slot).putInt(from).putInt(size);
      moved += size;
    }
  }

  public void read(Buffer buffer, int slot, int to, int size) {
    start(Op.READ, 0).putInt(buffer.id()).putInt(slot).putInt(to).putInt(size);
    moved += size;
  }

  /** Reads as many units as a counter on the device says. They are not counted here. */
  public void readCounted(Buffer buffer, int slot, int to, int unit, Buffer counter) {
    start(Op.READ_COUNTED, 0)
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
      Object[] arguments = Stream.of(given).flatMap(Script::flatten).toArray();
      ByteBuffer out =
          start(Op.LAUNCH, kernel, 5 * arguments.length)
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
        ? list.stream().flatMap(Script::flatten)
        : Stream.of(argument);
  }

  public void skipIfZero(Buffer flag) {
    start(Op.SKIP_IF_ZERO, 0).putInt(flag.id());
  }

  public void label() {
    start(Op.LABEL, 0);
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
