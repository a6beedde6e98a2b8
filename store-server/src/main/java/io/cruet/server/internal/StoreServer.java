package io.cruet.server.internal;

import io.cruet.store.StoreException;
import io.cruet.store.internal.HealthStatus;
import io.cruet.store.internal.config.ClusterSecret;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NodeInfo;
import io.cruet.store.internal.zk.ZooKeeperCatalog;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A memory server, which offers part of this machine's memory to a cluster's store. It serves from
 * construction until it is closed.
 */
// Netty reports failures to the pipeline, and the sweep catches its own.
@SuppressWarnings("FutureReturnValueIgnored")
public final class StoreServer implements AutoCloseable, HealthStatus {
  public static final int DEFAULT_MAX_CONNECTIONS = 4096;

  private static final Logger LOG = LoggerFactory.getLogger(StoreServer.class);
  private static final int SWEEP_SECONDS = 2;

  /**
   * The server's address and limits.
   *
   * @param host the address to listen on, which is also advertised to clients
   * @param port the port, or 0 for any free one
   */
  public record Options(String host, int port, long bytes, int maxConnections) {}

  private final ClusterSettings settings;
  private final Options options;
  private final String incarnation = HexFormat.of().formatHex(ClusterSecret.randomBytes(6));
  private final @Nullable SSLContext tls;
  private final AtomicInteger connections = new AtomicInteger();
  private final ScheduledExecutorService controlExecutor =
      Executors.newScheduledThreadPool(4, new DefaultThreadFactory("cruet-control", true));
  private final EventLoopGroup loops;
  private final MemoryPool pool;
  private volatile ServerId id = new ServerId("", 0, "");
  private volatile @Nullable ClusterLink link;

  public StoreServer(ClusterSettings settings, Options options) {
    this.settings = settings;
    this.options = options;
    this.tls = settings.tls() == null ? null : settings.tls().serverContext();
    RdmaAvailability rdma =
        RdmaAvailability.open(settings.transport(), options.host(), options.bytes());
    try {
      this.pool = new MemoryPool(options.bytes(), source(), rdma);
    } catch (StoreException e) {
      rdma.close();
      throw e;
    }
    this.loops =
        new MultiThreadIoEventLoopGroup(
            Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
            new DefaultThreadFactory("cruet-server", true),
            NioIoHandler.newFactory());
    try {
      id = new ServerId(options.host(), listen(), incarnation);
      ClusterLink joined = new ClusterLink(settings);
      link = joined;
      publishNodeInfo(joined);
      joined.zooKeeper().announce(ZooKeeperCatalog.SERVERS + "/" + id);
      controlExecutor.scheduleWithFixedDelay(
          () -> sweep(joined), SWEEP_SECONDS, SWEEP_SECONDS, TimeUnit.SECONDS);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    LOG.info(
        "lending {} MiB at {}:{}, over {}, and {}",
        options.bytes() >> 20,
        id.host(),
        id.port(),
        pool.sharedFolder().isEmpty() ? "tcp" : "shm and tcp",
        rdma);
  }

  public ServerId id() {
    return id;
  }

  @Override
  public boolean isAlive() {
    return !loops.isShuttingDown();
  }

  @Override
  public boolean isReady() {
    ClusterLink joined = link;
    return joined != null && joined.zooKeeper().isConnected();
  }

  @Override
  public List<Metric> metrics() {
    return List.of(
        Metric.gauge("cruet.store.lent.bytes", "The memory that it lends", options::bytes),
        Metric.gauge(
            "cruet.store.used.bytes", "How much of that is in use or reserved", this::usedBytes),
        Metric.gauge("cruet.store.connections", "Open connections", connections::get));
  }

  private long usedBytes() {
    return options.bytes() - pool.quota.free();
  }

  private void publishNodeInfo(ClusterLink cluster) {
    List<String> transports = new ArrayList<>();
    if (pool.rdma.exists()) {
      transports.add("rdma");
    }
    if (!pool.sharedFolder().isEmpty()) {
      transports.add("shm");
    }
    transports.add("tcp");
    new NodeInfo(NodeInfo.hostName(), 0, options.bytes(), usedBytes(), transports)
        .show(cluster.zooKeeper(), id.toString());
  }

  private OffHeapMemory.Source source() {
    boolean fits = SharedMemory.available() >= options.bytes();
    if (settings.transport() == TransportKind.TCP
        || (settings.transport() != TransportKind.SHM && !fits)) {
      return new PrivateMemory(options.bytes());
    }
    try {
      if (!fits) {
        throw new IOException("it has room for " + (SharedMemory.available() >> 20) + " MiB");
      }
      return new SharedMemory(incarnation);
    } catch (IOException e) {
      throw new StoreException(
          StoreException.Reason.FULL,
          "cannot lend "
              + (options.bytes() >> 20)
              + " MiB of shared memory: "
              + e.getMessage()
              + "; lend less, or use --transport tcp",
          e);
    }
  }

  private int listen() {
    InetSocketAddress address = new InetSocketAddress(options.host(), options.port());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childOption(
                ChannelOption.RECVBUF_ALLOCATOR,
                new AdaptiveRecvByteBufAllocator(512, 2048, 2 * WireProtocol.MAX_DATA_BYTES))
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(1 << 21, 1 << 22))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    accept(channel);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw ListenerSupport.failure(address, bound.cause());
    }
    return ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  private void accept(Channel channel) {
    int open = connections.incrementAndGet();
    channel.closeFuture().addListener(closed -> connections.decrementAndGet());
    if (open > options.maxConnections() + ListenerSupport.REFUSALS_AT_ONCE) {
      channel.close();
      return;
    }
    if (tls != null) {
      SSLEngine engine = tls.createSSLEngine();
      engine.setUseClientMode(false);
      channel.pipeline().addLast(new SslHandler(engine));
    }
    Optional<String> refusal =
        open <= options.maxConnections()
            ? Optional.empty()
            : Optional.of(
                "has its limit of "
                    + options.maxConnections()
                    + " connections; raise --max-connections");
    AuthenticatingDecoder decoder =
        new AuthenticatingDecoder(this::id, settings.secret(), pool, refusal);
    channel.pipeline().addLast(decoder, new RequestHandler(pool, decoder, controlExecutor));
  }

  /** Frees what dead clients have left. While ZooKeeper cannot be reached, nothing is freed. */
  private void sweep(ClusterLink cluster) {
    try {
      publishNodeInfo(cluster);
      cluster.holds().sweep();
      long now = System.nanoTime();
      pool.keepOnly(cluster.catalog().ids(), now);
    } catch (RuntimeException e) {
      LOG.debug("the sweep will be tried again", e);
    }
  }

  @Override
  public void close() {
    controlExecutor.shutdownNow();
    if (link != null) {
      link.close();
    }
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    pool.close();
  }
}
