package io.cruet.store.internal.remote;

import io.cruet.store.ElementType;
import io.cruet.store.StoreException;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A client's sockets to one memory server. Each is opened when it is needed, and again after it
 * fails.
 */
final class RemoteConnection implements ServerConnection {
  private static final int MAX_IDLE_CONNECTIONS = 16;

  /**
   * The number of pipelined connections. One event-loop thread cannot receive and copy replies as
   * fast as a server sends them.
   */
  private static final int PIPELINES = 2;

  private final ServerId server;
  private final String client;
  private final RemoteTransport transport;
  private final Handshake handshake;
  private final BlockingQueue<BlockingConnection> idle =
      new ArrayBlockingQueue<>(MAX_IDLE_CONNECTIONS);
  private final @Nullable Path sharedFolder;
  private final TransportKind requested;
  private final AtomicReferenceArray<@Nullable PipelinedConnection> pipelines =
      new AtomicReferenceArray<>(PIPELINES);

  // Guarded by this.
  private boolean triesRdma;
  private @Nullable RdmaChannel rdma;

  RemoteConnection(
      ServerId server, String client, RemoteTransport transport, ClusterSettings settings) {
    this.server = server;
    this.client = client;
    this.transport = transport;
    this.handshake = new Handshake(server, client, settings.secret());
    BlockingConnection first = new BlockingConnection(server, handshake, transport.tls());
    boolean shares =
        !first.sharedFolder().isEmpty() && Files.isWritable(Path.of(first.sharedFolder()));
    if (!shares && settings.transport() == TransportKind.SHM) {
      first.close();
      throw new StoreException(
          StoreException.Reason.REFUSED,
          server.label()
              + " shares no memory with this host and user, so the transport shm cannot work; use"
              + " tcp or auto");
    }
    this.requested = settings.transport();
    this.triesRdma = requested == TransportKind.AUTO || requested == TransportKind.RDMA;
    this.sharedFolder =
        shares && (requested == TransportKind.AUTO || requested == TransportKind.SHM)
            ? Path.of(first.sharedFolder())
            : null;
    idle.add(first);
  }

  String client() {
    return client;
  }

  ByteBuf call(ByteBuf request) {
    BlockingConnection blocking = idle.poll();
    blocking =
        blocking == null ? new BlockingConnection(server, handshake, transport.tls()) : blocking;
    try {
      return blocking.call(request);
    } finally {
      if (!blocking.isOpen() || !idle.offer(blocking)) {
        blocking.close();
      }
    }
  }

  /**
   * Returns the pipelined connection for the {@code turn}-th frame of a transfer, in round-robin
   * order.
   */
  PipelinedConnection pipeline(int turn) {
    PipelinedConnection open = pipelines.get(turn % PIPELINES);
    return open != null && open.isOpen() ? open : openPipeline(turn % PIPELINES);
  }

  private synchronized PipelinedConnection openPipeline(int index) {
    PipelinedConnection open = pipelines.get(index);
    if (open == null || !open.isOpen()) {
      open = new PipelinedConnection(server, handshake, transport.tls(), transport.loops());
      pipelines.set(index, open);
    }
    return open;
  }

  @Override
  public long freeBytes() {
    return call(WireProtocol.Op.FREE_BYTES.start()).readLong();
  }

  @Override
  public void reserve(String namespace, long bytes) {
    call(WireProtocol.writeText(WireProtocol.Op.RESERVE.start(), namespace).writeLong(bytes));
  }

  @Override
  public void unreserve(String namespace, long bytes) {
    call(WireProtocol.writeText(WireProtocol.Op.UNRESERVE.start(), namespace).writeLong(bytes));
  }

  @Override
  public void allocate(RegionDescriptor region, long length) {
    call(
        WireProtocol.writeText(
                WireProtocol.Op.ALLOCATE.start().writeLong(region.id()), region.name().namespace())
            .writeLong(length * region.type().bytes()));
  }

  @Override
  public <A> ExtentAccess<A> attach(RegionDescriptor region, ElementType<A> type) {
    if (sharedFolder != null) {
      transport.noteUse(TransportKind.SHM);
      return new SharedMemoryAccess<>(
          this,
          sharedFolder,
          region,
          region.extentLength(region.servers().indexOf(server.toString())));
    }
    RdmaChannel channel = rdma();
    transport.noteUse(channel == null ? TransportKind.TCP : TransportKind.RDMA);
    return channel == null
        ? new TcpAccess<>(this, region.id(), type.bytes())
        : new RdmaAccess<>(this, channel, region);
  }

  /** Returns the RDMA channel, opening it on first use, or null if TCP is to be used instead. */
  private synchronized @Nullable RdmaChannel rdma() {
    if (triesRdma && rdma == null) {
      try {
        RemoteTransport.checkRdma();
        rdma = new RdmaChannel(server, this);
      } catch (StoreException e) {
        if (requested == TransportKind.RDMA) {
          throw e;
        }
        transport.explainTcp(e);
        triesRdma = false;
      }
    }
    return rdma;
  }

  @Override
  public void seal(long extent) {
    call(WireProtocol.Op.SEAL.start().writeLong(extent));
  }

  @Override
  public void fence(String other) {
    call(WireProtocol.writeText(WireProtocol.Op.FENCE.start(), other));
  }

  @Override
  public void free(long extent) {
    call(WireProtocol.Op.FREE.start().writeLong(extent));
  }

  @Override
  public synchronized void close() {
    if (rdma != null) {
      rdma.close();
    }
    for (BlockingConnection blocking = idle.poll(); blocking != null; blocking = idle.poll()) {
      blocking.close();
    }
    IntStream.range(0, PIPELINES)
        .mapToObj(pipelines::get)
        .filter(Objects::nonNull)
        .forEach(PipelinedConnection::close);
  }
}
