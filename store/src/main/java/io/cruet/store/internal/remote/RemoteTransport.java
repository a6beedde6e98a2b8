package io.cruet.store.internal.remote;

import io.cruet.store.internal.Connection;
import io.cruet.store.internal.Transport;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.wire.ServerId;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** One client's way to memory servers in other processes. */
public final class RemoteTransport implements Transport {
  private static final int MAX_LOOPS = 8;

  private final ClusterSettings settings;
  private final @Nullable SSLContext tls;
  private @Nullable EventLoopGroup loops;

  public RemoteTransport(ClusterSettings settings) {
    this.settings = settings;
    this.tls = settings.tls() == null ? null : settings.tls().clientContext();
  }

  @Override
  public Connection connect(String server, String client) {
    return new RemoteConnection(ServerId.parse(server), client, this, settings);
  }

  @Nullable SSLContext tls() {
    return tls;
  }

  synchronized EventLoopGroup loops() {
    if (loops == null) {
      loops =
          new MultiThreadIoEventLoopGroup(
              Math.min(MAX_LOOPS, Runtime.getRuntime().availableProcessors()),
              new DefaultThreadFactory("cruet-tcp", true),
              NioIoHandler.newFactory());
    }
    return loops;
  }

  @Override
  public synchronized void close() {
    if (loops != null) {
      loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
  }
}
