package io.cruet.store.internal.remote;

import io.cruet.store.StoreException;
import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.config.TlsConfig;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * A pipelined connection, on which any number of threads have transfers in flight. Requests that
 * come together are flushed together.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures to the pipeline.
final class PipelinedConnection implements AutoCloseable {
  /** The most bytes in flight. A thread that would exceed it waits. */
  private static final int WINDOW_BYTES = 1 << 23;

  /** What each request is charged against the window, in addition to the data that it sends. */
  private static final int REQUEST_BYTES = 1 << 10;

  private final ServerId server;
  private final Channel channel;
  private final ReplyDecoder decoder;
  private final Semaphore window = new Semaphore(WINDOW_BYTES);

  PipelinedConnection(
      ServerId server, Handshake handshake, @Nullable SSLContext tls, EventLoopGroup loops) {
    this.server = server;
    this.decoder = new ReplyDecoder(server);
    ChannelFuture connecting =
        new Bootstrap()
            .group(loops)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, BlockingConnection.CONNECT_MILLIS)
            .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(WireProtocol.MAX_DATA_BYTES).maxMessagesPerRead(16))
            .handler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel opened) {
                    if (tls != null) {
                      opened.pipeline().addLast(new SslHandler(engine(server, tls)));
                    }
                    opened.pipeline().addLast(new FlushConsolidationHandler(64, true), decoder);
                  }
                })
            .connect(server.host(), server.port())
            .awaitUninterruptibly();
    if (!connecting.isSuccess()) {
      throw server.unreachable(connecting.cause());
    }
    this.channel = connecting.channel();
    try {
      handshake.perform(this::call);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private static SSLEngine engine(ServerId server, SSLContext tls) {
    SSLEngine engine = tls.createSSLEngine(server.host(), server.port());
    engine.setUseClientMode(true);
    engine.setSSLParameters(TlsConfig.checkingHost(engine.getSSLParameters()));
    return engine;
  }

  boolean isOpen() {
    return channel.isActive();
  }

  private ByteBuf call(ByteBuf request) {
    CompletionCounter done = new CompletionCounter();
    ByteBuf fields = Unpooled.buffer();
    send(request, new ReplyDecoder.PendingReply(done, fields, 0, 0, 1, () -> {}));
    done.await(Duration.ofMillis(BlockingConnection.CONNECT_MILLIS));
    return fields;
  }

  /** Starts a transfer of at most one frame's data. */
  void start(
      TransferDirection direction,
      TcpAccess.Position position,
      Object array,
      int at,
      int count,
      CompletionCounter completions) {
    int bytes = count * position.elementBytes();
    int sent = direction == TransferDirection.WRITE ? bytes : 0;
    reserve(REQUEST_BYTES + sent);
    ByteBuf request =
        position.request(
            direction,
            channel.alloc().directBuffer(TcpAccess.REQUEST_FIELD_BYTES + sent),
            array,
            at,
            count);
    send(
        request,
        new ReplyDecoder.PendingReply(
            completions,
            array,
            at,
            direction == TransferDirection.READ ? count : 0,
            position.elementBytes(),
            () -> window.release(REQUEST_BYTES + sent)));
  }

  private void reserve(int bytes) {
    try {
      if (!window.tryAcquire(bytes, CompletionCounter.DEADLINE.toMillis(), TimeUnit.MILLISECONDS)) {
        close();
        throw server.unreachable(
            new IOException(
                "it has not answered for " + CompletionCounter.DEADLINE.toSeconds() + " s"));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(
          StoreException.Reason.UNFINISHED, "interrupted while waiting for " + server.label());
    }
  }

  /**
   * Queues the pending reply and writes the request in one event-loop task, so that the queue has
   * the same order as the requests.
   */
  private void send(ByteBuf request, ReplyDecoder.PendingReply pending) {
    pending.completions().expect();
    channel
        .eventLoop()
        .execute(
            () -> {
              decoder.expect(pending);
              channel.writeAndFlush(WireProtocol.finish(request, 0), channel.voidPromise());
            });
  }

  @Override
  public void close() {
    channel.close().awaitUninterruptibly(BlockingConnection.CONNECT_MILLIS);
  }
}
