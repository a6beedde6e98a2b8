package io.cruet.server.internal;

import io.cruet.store.StoreException;
import io.cruet.store.internal.wire.WireProtocol;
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
 * Answers one connection's requests. A malformed request closes that connection, and affects no
 * other.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures to the pipeline.
final class RequestHandler extends SimpleChannelInboundHandler<ByteBuf> {
  private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);

  private final MemoryPool pool;
  private final AuthenticatingDecoder decoder;
  private final Executor controlExecutor;

  /**
   * Whether a control request is running on the executor. The client may send nothing until it has
   * the reply.
   */
  private boolean busy;

  RequestHandler(MemoryPool pool, AuthenticatingDecoder decoder, Executor controlExecutor) {
    this.pool = pool;
    this.decoder = decoder;
    this.controlExecutor = controlExecutor;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf request) {
    WireProtocol.Op op = WireProtocol.Op.of(request.readByte());
    if (busy || !context.channel().isActive()) {
      throw new IllegalStateException("a request came out of turn");
    }
    try {
      switch (op) {
        case READ ->
            read(context, pool.extent(request.readLong()), request.readLong(), request.readInt());
        case WRITE -> {
          pool.write(decoder.client(), request.readLong(), request.readLong(), request);
          context.write(
              WireProtocol.finish(
                  WireProtocol.startReply(context.alloc().buffer(WireProtocol.HEADER_BYTES)), 0),
              context.voidPromise());
        }
        default -> startControl(context, op, Unpooled.copiedBuffer(request));
      }
    } catch (StoreException e) {
      context.write(WireProtocol.refusal(context.alloc().buffer(), e), context.voidPromise());
    }
  }

  /** Large replies go from the extent's own memory to the socket, with no copy. */
  private static void read(
      ChannelHandlerContext context, ServerExtent extent, long offset, int length) {
    ByteBuffer data =
        extent.pin(offset, Objects.checkIndex(length, WireProtocol.MAX_DATA_BYTES + 1));
    if (length <= WireProtocol.MAX_FIELD_BYTES) {
      context.write(
          WireProtocol.finish(
              WireProtocol.startReply(context.alloc().buffer(WireProtocol.HEADER_BYTES + length))
                  .writeBytes(data),
              0),
          context.voidPromise());
      extent.unpin();
    } else {
      context.write(
          WireProtocol.finish(
              WireProtocol.startReply(context.alloc().buffer(WireProtocol.HEADER_BYTES)), length),
          context.voidPromise());
      context.write(Unpooled.wrappedBuffer(data)).addListener(sent -> extent.unpin());
    }
  }

  /**
   * Runs a control request on the executor, because zeroing or moving an extent would block the
   * event loop's other connections.
   */
  private void startControl(ChannelHandlerContext context, WireProtocol.Op op, ByteBuf request) {
    busy = true;
    controlExecutor.execute(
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

  private ByteBuf answer(WireProtocol.Op op, ByteBuf request) {
    ByteBuf reply = WireProtocol.startReply(Unpooled.buffer());
    try {
      switch (op) {
        case FREE_BYTES -> reply.writeLong(pool.quota.free());
        case RESERVE -> pool.quota.reserve(WireProtocol.readText(request), size(request));
        case UNRESERVE -> pool.quota.unreserve(WireProtocol.readText(request), size(request));
        case ALLOCATE ->
            pool.allocate(
                decoder.client(),
                request.readLong(),
                WireProtocol.readText(request),
                size(request));
        case SHARE ->
            WireProtocol.writeText(reply, pool.extent(request.readLong()).share(decoder.client()))
                .writeBoolean(!pool.isFenced(decoder.client()));
        case LISTENER -> WireProtocol.writeAddress(reply, pool.rdma.listener().address());
        case EXPECT -> pool.expect(decoder.client(), WireProtocol.readAddress(request));
        case KEYS -> pool.grant(decoder.client(), request.readLong(), request.readBoolean(), reply);
        case SEAL -> pool.extent(request.readLong()).seal();
        case FENCE -> pool.fence(WireProtocol.readText(request));
        case FREE -> pool.free(request.readLong());
        default -> throw new IllegalStateException(op + " came out of turn");
      }
      return WireProtocol.finish(reply, 0);
    } catch (StoreException e) {
      return WireProtocol.refusal(reply.clear(), e);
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

  /** Applies backpressure: it stops reading from a client that is not reading its replies. */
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
