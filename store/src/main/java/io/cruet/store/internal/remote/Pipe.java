package io.cruet.store.internal.remote;

import io.cruet.store.StoreException;
import io.cruet.store.internal.Completions;
import io.cruet.store.internal.Operation;
import io.cruet.store.internal.trust.Tls;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.Wire;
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
final class Pipe implements AutoCloseable {
  /** A thread that would have more than this in flight waits. */
  private static final int WINDOW_BYTES = 1 << 23;

  /** What a request counts for, beside the data that it sends. */
  private static final int REQUEST_BYTES = 1 << 10;

  private final ServerId server;
  private final Channel channel;
  private final Replies replies;
  private final Semaphore window = new Semaphore(WINDOW_BYTES);

  Pipe(ServerId server, Handshake handshake, @Nullable SSLContext tls, EventLoopGroup loops) {
    this.server = server;
    this.replies = new Replies(server);
    ChannelFuture connecting =
        new Bootstrap()
            .group(loops)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, Line.CONNECT_MILLIS)
            .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(Wire.MAX_DATA_BYTES).maxMessagesPerRead(16))
            .handler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel opened) {
                    if (tls != null) {
                      opened.pipeline().addLast(new SslHandler(engine(server, tls)));
                    }
                    opened.pipeline().addLast(new FlushConsolidationHandler(64, true), replies);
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
    engine.setSSLParameters(Tls.checkingHost(engine.getSSLParameters()));
    return engine;
  }

  boolean isOpen() {
    return channel.isActive();
  }

  private ByteBuf call(ByteBuf request) {
    Completions done = new Completions();
    ByteBuf fields = Unpooled.buffer();
    send(request, new Replies.Awaited(done, fields, 0, 0, 1, () -> {}));
    done.await(Duration.ofMillis(Line.CONNECT_MILLIS));
    return fields;
  }

  /** Starts a transfer of at most one frame's data. */
  void start(
      Operation operation,
      TcpAccess.Place place,
      Object array,
      int at,
      int count,
      Completions completions) {
    int bytes = count * place.elementBytes();
    int sent = operation == Operation.WRITE ? bytes : 0;
    reserve(REQUEST_BYTES + sent);
    ByteBuf request =
        place.request(
            operation,
            channel.alloc().directBuffer(TcpAccess.REQUEST_FIELD_BYTES + sent),
            array,
            at,
            count);
    send(
        request,
        new Replies.Awaited(
            completions,
            array,
            at,
            operation == Operation.READ ? count : 0,
            place.elementBytes(),
            () -> window.release(REQUEST_BYTES + sent)));
  }

  private void reserve(int bytes) {
    try {
      if (!window.tryAcquire(bytes, Completions.DEADLINE.toMillis(), TimeUnit.MILLISECONDS)) {
        close();
        throw server.unreachable(
            new IOException("it has not answered for " + Completions.DEADLINE.toSeconds() + " s"));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(
          StoreException.Reason.UNFINISHED, "interrupted while waiting for " + server.label());
    }
  }

  /**
   * Both steps run on the event loop, so replies are awaited in the order in which requests go out.
   */
  private void send(ByteBuf request, Replies.Awaited awaited) {
    awaited.completions().expect();
    channel
        .eventLoop()
        .execute(
            () -> {
              replies.expect(awaited);
              channel.writeAndFlush(Wire.finish(request, 0), channel.voidPromise());
            });
  }

  @Override
  public void close() {
    channel.close().awaitUninterruptibly(Line.CONNECT_MILLIS);
  }
}
