package io.cruet.store.internal.remote;

import io.cruet.store.ElementType;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Connection;
import io.cruet.store.internal.Descriptor;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.trust.TransportKind;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.Wire;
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
final class RemoteConnection implements Connection {
  private static final int MAX_IDLE_LINES = 16;

  /** One thread cannot both take a reply from the system and copy it as fast as a server sends. */
  private static final int PIPES = 2;

  private final ServerId server;
  private final String client;
  private final RemoteTransport transport;
  private final Handshake handshake;
  private final BlockingQueue<Line> idle = new ArrayBlockingQueue<>(MAX_IDLE_LINES);
  private final @Nullable Path sharedFolder;
  private final TransportKind asked;
  private final AtomicReferenceArray<@Nullable Pipe> pipes = new AtomicReferenceArray<>(PIPES);

  // Guarded by this.
  private boolean triesRdma;
  private @Nullable RdmaPipe rdma;

  RemoteConnection(
      ServerId server, String client, RemoteTransport transport, ClusterSettings settings) {
    this.server = server;
    this.client = client;
    this.transport = transport;
    this.handshake = new Handshake(server, client, settings.secret());
    Line first = new Line(server, handshake, transport.tls());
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
    this.asked = settings.transport();
    this.triesRdma = asked == TransportKind.AUTO || asked == TransportKind.RDMA;
    this.sharedFolder =
        shares && (asked == TransportKind.AUTO || asked == TransportKind.SHM)
            ? Path.of(first.sharedFolder())
            : null;
    idle.add(first);
  }

  String client() {
    return client;
  }

  ByteBuf call(ByteBuf request) {
    Line line = idle.poll();
    line = line == null ? new Line(server, handshake, transport.tls()) : line;
    try {
      return line.call(request);
    } finally {
      if (!line.isOpen() || !idle.offer(line)) {
        line.close();
      }
    }
  }

  /** Returns the pipe whose turn it is. */
  Pipe pipe(int turn) {
    Pipe open = pipes.get(turn % PIPES);
    return open != null && open.isOpen() ? open : openPipe(turn % PIPES);
  }

  private synchronized Pipe openPipe(int index) {
    Pipe open = pipes.get(index);
    if (open == null || !open.isOpen()) {
      open = new Pipe(server, handshake, transport.tls(), transport.loops());
      pipes.set(index, open);
    }
    return open;
  }

  @Override
  public long freeBytes() {
    return call(Wire.Op.FREE_BYTES.start()).readLong();
  }

  @Override
  public void reserve(String namespace, long bytes) {
    call(Wire.writeText(Wire.Op.RESERVE.start(), namespace).writeLong(bytes));
  }

  @Override
  public void unreserve(String namespace, long bytes) {
    call(Wire.writeText(Wire.Op.UNRESERVE.start(), namespace).writeLong(bytes));
  }

  @Override
  public void allocate(Descriptor region, long length) {
    call(
        Wire.writeText(Wire.Op.ALLOCATE.start().writeLong(region.id()), region.name().namespace())
            .writeLong(length * region.type().bytes()));
  }

  @Override
  public <A> ExtentAccess<A> attach(Descriptor region, ElementType<A> type) {
    if (sharedFolder != null) {
      transport.noteUse(TransportKind.SHM);
      return new SharedAccess<>(
          this,
          sharedFolder,
          region,
          region.extentLength(region.servers().indexOf(server.toString())));
    }
    RdmaPipe pipe = rdma();
    transport.noteUse(pipe == null ? TransportKind.TCP : TransportKind.RDMA);
    return pipe == null
        ? new TcpAccess<>(this, region.id(), type.bytes())
        : new RdmaAccess<>(this, pipe, region);
  }

  /** Returns null if tcp is to be used. */
  private synchronized @Nullable RdmaPipe rdma() {
    if (triesRdma && rdma == null) {
      try {
        RemoteTransport.checkRdma();
        rdma = new RdmaPipe(server, this);
      } catch (StoreException e) {
        if (asked == TransportKind.RDMA) {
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
    call(Wire.Op.SEAL.start().writeLong(extent));
  }

  @Override
  public void fence(String other) {
    call(Wire.writeText(Wire.Op.FENCE.start(), other));
  }

  @Override
  public void free(long extent) {
    call(Wire.Op.FREE.start().writeLong(extent));
  }

  @Override
  public synchronized void close() {
    if (rdma != null) {
      rdma.close();
    }
    for (Line line = idle.poll(); line != null; line = idle.poll()) {
      line.close();
    }
    IntStream.range(0, PIPES).mapToObj(pipes::get).filter(Objects::nonNull).forEach(Pipe::close);
  }
}
