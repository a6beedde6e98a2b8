package io.cruet.server.internal;

import io.cruet.store.StoreException;
import io.cruet.store.internal.wire.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.ssl.NotSslRecordException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers one connection's requests. One that makes no sense closes the connection, and harms no
 * other.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures to the pipeline.
final class Requests extends SimpleChannelInboundHandler<ByteBuf> {
  private static final Logger LOG = LoggerFactory.getLogger(Requests.class);

  private final Lender lender;
  private final Gate gate;
  private final Executor slowWork;

  /** Whether a control request is with the executor. Its client must wait for the reply. */
  private boolean busy;

  Requests(Lender lender, Gate gate, Executor slowWork) {
    this.lender = lender;
    this.gate = gate;
    this.slowWork = slowWork;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf request) {
    Wire.Op op = Wire.Op.of(request.readByte());
    if (busy || !context.channel().isActive()) {
      throw new IllegalStateException("a request came out of turn");
    }
    try {
      switch (op) {
        case READ ->
            read(context, lender.extent(request.readLong()), request.readLong(), request.readInt());
        case WRITE -> {
          lender.write(gate.client(), request.readLong(), request.readLong(), request);
          context.write(
              Wire.finish(Wire.startReply(context.alloc().buffer(Wire.HEADER_BYTES)), 0),
              context.voidPromise());
        }
        default -> startControl(context, op, Unpooled.copiedBuffer(request));
      }
    } catch (StoreException e) {
      context.write(Wire.refusal(context.alloc().buffer(), e), context.voidPromise());
    }
  }

  /** Large replies go from the extent's own memory to the socket, with no copy. */
  private static void read(ChannelHandlerContext context, Extent extent, long offset, int length) {
    ByteBuffer data = extent.lend(offset, Objects.checkIndex(length, Wire.MAX_DATA_BYTES + 1));
    if (length <= Wire.MAX_FIELD_BYTES) {
      context.write(
          Wire.finish(
              Wire.startReply(context.alloc().buffer(Wire.HEADER_BYTES + length)).writeBytes(data),
              0),
          context.voidPromise());
      extent.letGo();
    } else {
      context.write(
          Wire.finish(Wire.startReply(context.alloc().buffer(Wire.HEADER_BYTES)), length),
          context.voidPromise());
      context.write(Unpooled.wrappedBuffer(data)).addListener(sent -> extent.letGo());
    }
  }

  /** Zeroing or moving an extent would hold up the event loop's other connections. */
  private void startControl(ChannelHandlerContext context, Wire.Op op, ByteBuf request) {
    busy = true;
    slowWork.execute(
        () -> {
          try {
            ByteBuf reply = answer(op, request);
            context
                .executor()
                .execute(
                    () -> {
                      busy = false;
                      context.writeAndFlush(reply, context.voidPromise());
                    });
          } catch (RuntimeException e) {
            exceptionCaught(context, e);
          }
        });
  }

  private ByteBuf answer(Wire.Op op, ByteBuf request) {
    ByteBuf reply = Wire.startReply(Unpooled.buffer());
    try {
      switch (op) {
        case FREE_BYTES -> reply.writeLong(lender.ledger.free());
        case RESERVE -> lender.ledger.reserve(Wire.readText(request), size(request));
        case UNRESERVE -> lender.ledger.unreserve(Wire.readText(request), size(request));
        case ALLOCATE ->
            lender.allocate(
                gate.client(), request.readLong(), Wire.readText(request), size(request));
        case SHARE ->
            Wire.writeText(reply, lender.extent(request.readLong()).share(gate.client()))
                .writeBoolean(!lender.isFenced(gate.client()));
        case LISTENER -> Wire.writeAddress(reply, lender.rdma.listener().address());
        case EXPECT -> lender.expect(gate.client(), Wire.readAddress(request));
        case KEYS -> lender.grant(gate.client(), request.readLong(), request.readBoolean(), reply);
        case SEAL -> lender.extent(request.readLong()).seal();
        case FENCE -> lender.fence(Wire.readText(request));
        case FREE -> lender.free(request.readLong());
        default -> throw new IllegalStateException(op + " came out of turn");
      }
      return Wire.finish(reply, 0);
    } catch (StoreException e) {
      return Wire.refusal(reply.clear(), e);
    }
  }

  private static long size(ByteBuf request) {
    long bytes = request.readLong();
    if (bytes < 0) {
      throw new IllegalArgumentException("a size of " + bytes);
    }
    return bytes;
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    context.flush();
  }

  /** A client that does not take its replies is not listened to. */
  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    context.channel().config().setAutoRead(context.channel().isWritable());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException) && context.channel().isActive()) {
      LOG.warn(
          "closing the connection from {}: {}",
          context.channel().remoteAddress(),
          cause instanceof NotSslRecordException || cause.getCause() instanceof SSLException
              ? "TLS failed"
              : cause.toString());
    }
    context.close();
  }
}
