package io.cruet.accelerator.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import jdk.net.ExtendedSocketOptions;

/**
 * One end of the Unix socket between an agent and a daemon, which carries length-prefixed frames.
 * Both processes must belong to the same user. One thread may send while another receives.
 */
public final class DaemonSocket implements AutoCloseable {
  private static final int MAX_FRAME = 1 << 23;

  /**
   * The answer to a frame.
   *
   * @param number in the greeting, how many bytes of the device are granted
   * @param text a path, a device's name, or what went wrong
   */
  public record Reply(boolean ok, long number, String text) {}

  private final SocketChannel channel;
  private final Selector readable = Selector.open();
  private final Selector writable = Selector.open();

  /** Takes ownership of a channel, or throws if the other end belongs to another user. */
  public DaemonSocket(SocketChannel channel) throws IOException {
    this.channel = channel;
    try {
      Path own = Files.createTempFile("cruet", null);
      UserPrincipal user = Files.getOwner(own);
      Files.delete(own);
      if (!channel.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(user)) {
        throw new IOException("the other end belongs to another user");
      }
      channel.configureBlocking(false).register(readable, SelectionKey.OP_READ);
      channel.register(writable, SelectionKey.OP_WRITE);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  public void send(byte[] frame, Duration limit) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(Integer.BYTES + frame.length).putInt(frame.length).put(frame).flip();
    for (long deadline = System.nanoTime() + limit.toNanos(); bytes.hasRemaining(); ) {
      if (channel.write(bytes) == 0) {
        await(writable, deadline, limit);
      }
    }
  }

  public void send(Reply reply, Duration limit) throws IOException {
    byte[] text = reply.text().getBytes(UTF_8);
    int length = Math.min(text.length, MAX_FRAME / 2);
    send(
        ByteBuffer.allocate(1 + Long.BYTES + length)
            .put((byte) (reply.ok() ? 1 : 0))
            .putLong(reply.number())
            .put(text, 0, length)
            .array(),
        limit);
  }

  public ByteBuffer receive(Duration limit) throws IOException {
    long deadline = System.nanoTime() + limit.toNanos();
    int length = fill(Integer.BYTES, deadline, limit).getInt();
    if (length < 0 || length > MAX_FRAME) {
      throw new IOException("a frame of " + length + " bytes is past the limit of " + MAX_FRAME);
    }
    return fill(length, deadline, limit);
  }

  public Reply receiveReply(Duration limit) throws IOException {
    ByteBuffer frame = receive(limit);
    return new Reply(frame.get() != 0, frame.getLong(), UTF_8.decode(frame).toString());
  }

  private ByteBuffer fill(int length, long deadline, Duration limit) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      int count = channel.read(bytes);
      if (count < 0) {
        throw new EOFException("its process has ended");
      } else if (count == 0) {
        await(readable, deadline, limit);
      }
    }
    return bytes.flip();
  }

  private static void await(Selector selector, long deadline, Duration limit) throws IOException {
    long left = deadline - System.nanoTime();
    if (Thread.currentThread().isInterrupted()) {
      throw new IOException("the wait for it was interrupted");
    } else if (left <= 0) {
      throw new IOException("it has not answered in " + limit.toSeconds() + " s");
    }
    try {
      selector.select(key -> {}, 1 + left / 1_000_000);
    } catch (ClosedSelectorException e) {
      throw new ClosedChannelException();
    }
  }

  @Override
  public void close() {
    try (channel;
        readable;
        writable) {
      readable.wakeup();
    } catch (IOException e) {
      // Nothing more can be done with it.
    }
  }
}
