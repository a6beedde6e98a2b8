package io.cruet.store.internal.remote;

import static java.util.Objects.requireNonNull;

import io.cruet.store.StoreException;
import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.ElementCopier;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link PipelinedConnection}'s replies, straight from each received buffer into the array
 * that awaits them. Only the event loop calls it.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures to the pipeline.
final class ReplyDecoder extends ChannelInboundHandlerAdapter {
  /**
   * A request in flight.
   *
   * @param into an array for that many elements, or a buffer for fields of any length
   * @param ended runs once, whatever the outcome
   */
  record PendingReply(
      CompletionCounter completions,
      Object into,
      int at,
      int count,
      int elementBytes,
      Runnable ended) {}

  private final ServerId server;
  private final Deque<PendingReply> queue = new ArrayDeque<>();
  private @Nullable StoreException broken;

  // The state of the current reply. The carry buffer holds a header or an element that is split
  // across two received buffers.
  private final ByteBuffer carry = ByteBuffer.allocate(Long.BYTES);
  private int remaining = -1;
  private int code;
  private int filled;
  private @Nullable ByteBuf text;

  ReplyDecoder(ServerId server) {
    this.server = server;
  }

  void expect(PendingReply pending) {
    queue.add(pending);
    if (broken != null) {
      failAll(broken);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) throws IOException {
    ByteBuf in = (ByteBuf) message;
    try {
      while (in.isReadable() && (remaining >= 0 || readHeader(in))) {
        readBody(in, queue.element());
        if (remaining == 0) {
          end(queue.remove());
        }
      }
    } finally {
      in.release();
    }
  }

  private boolean readHeader(ByteBuf in) throws IOException {
    if (!fillCarry(in, WireProtocol.HEADER_BYTES)) {
      return false;
    }
    PendingReply next = queue.element();
    remaining = carry.getInt(0) - 1;
    code = carry.get(Integer.BYTES);
    filled = 0;
    text =
        code != WireProtocol.OK
            ? Unpooled.buffer()
            : next.into() instanceof ByteBuf fields ? fields : null;
    if (text == null
        ? remaining != next.count() * next.elementBytes()
        : remaining < 0 || remaining > WireProtocol.MAX_FIELD_BYTES) {
      throw new IOException("its answer is garbled");
    }
    return true;
  }

  private void readBody(ByteBuf in, PendingReply pending) {
    int start = in.readerIndex();
    int available = Math.min(remaining, in.readableBytes());
    int size = pending.elementBytes();
    if (text != null) {
      text.writeBytes(in, available);
    } else if (carry.position() == 0 && available >= size) {
      int count = available / size;
      ElementCopier.copy(
          TransferDirection.READ,
          in.nioBuffer(start, count * size),
          0,
          pending.into(),
          pending.at() + filled,
          count);
      in.skipBytes(count * size);
      filled += count;
    } else if (available > 0 && fillCarry(in, size)) {
      ElementCopier.copy(
          TransferDirection.READ, carry, 0, pending.into(), pending.at() + filled++, 1);
    }
    remaining -= in.readerIndex() - start;
  }

  /** Adds bytes to the carry buffer. Once it holds that many, this rewinds it and returns true. */
  private boolean fillCarry(ByteBuf in, int bytes) {
    while (carry.position() < bytes && in.isReadable()) {
      carry.put(in.readByte());
    }
    boolean full = carry.position() == bytes;
    if (full) {
      carry.clear();
    }
    return full;
  }

  private void end(PendingReply pending) {
    remaining = -1;
    pending.ended().run();
    if (code == WireProtocol.OK) {
      pending.completions().succeed();
    } else {
      pending.completions().fail(WireProtocol.failure(code, requireNonNull(text)));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    failAll(server.unreachable(new IOException("it closed the connection")));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    failAll(server.unreachable(cause));
    context.close();
  }

  private void failAll(StoreException cause) {
    broken = broken == null ? cause : broken;
    for (PendingReply pending = queue.poll(); pending != null; pending = queue.poll()) {
      pending.ended().run();
      pending.completions().fail(broken);
    }
  }
}
