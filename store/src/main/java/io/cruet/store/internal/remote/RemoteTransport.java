package io.cruet.store.internal.remote;

import io.cruet.store.StoreException;
import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.Transport;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.verbs.RdmaProblem;
import io.cruet.store.internal.wire.ServerId;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's transport to memory servers in other processes, over shared memory, RDMA or TCP. */
public final class RemoteTransport implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(RemoteTransport.class);
  private static final int MAX_LOOPS = 8;

  private final ClusterSettings settings;
  private final @Nullable SSLContext tls;
  private final AtomicBoolean explained = new AtomicBoolean();
  private final Set<String> used = new ConcurrentSkipListSet<>();
  private @Nullable EventLoopGroup loops;

  public RemoteTransport(ClusterSettings settings) {
    this.settings = settings;
    this.tls = settings.tls() == null ? null : settings.tls().clientContext();
    if (settings.transport() == TransportKind.RDMA) {
      checkRdma();
    }
  }

  @Override
  public ServerConnection connect(String server, String client) {
    return new RemoteConnection(ServerId.parse(server), client, this, settings);
  }

  /** Returns the reason why this process cannot use RDMA, if there is one. */
  public static Optional<RdmaProblem> rdmaProblem() {
    return RdmaProblem.find(RdmaSendWindow.STAGING_BYTES);
  }

  /** Throws unless this process has all that RDMA needs. */
  static void checkRdma() {
    rdmaProblem()
        .ifPresent(
            problem -> {
              throw new StoreException(
                  StoreException.Reason.REFUSED, "the transport rdma cannot work: " + problem);
            });
  }

  /** Logs why TCP is used instead of RDMA, once for each client. */
  void explainTcp(StoreException cause) {
    if (!explained.getAndSet(true)) {
      LOG.info("using tcp, as {}", cause.getMessage());
    }
  }

  void noteUse(TransportKind kind) {
    used.add(kind.toString());
  }

  /** Returns the names of the transports that this client has used so far. */
  public List<String> used() {
    return List.copyOf(used);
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
