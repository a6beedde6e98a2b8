package io.cruet.store.internal.remote;

import io.cruet.store.StoreException;
import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.verbs.QueuePair;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A client's one-sided transfers to one server, from any number of threads.
 *
 * <p>A caller that waits for a short transfer polls for it by itself. Otherwise the pipe's own
 * thread does, sleeping on the device between completions. Only that thread replaces the queue
 * pair. One revoked key ends a queue pair and all that is in flight on it, so the thread then asks
 * the server again, fails what it refuses, and repeats the rest.
 */
final class RdmaChannel implements AutoCloseable {
  /** Several times what a card takes for a small read. */
  private static final long SPIN_NANOS = 50_000;

  private static final int NAP_MILLIS = 100;

  /** How often in a row a connection may break with no transfer having ended. */
  private static final int MAX_BREAKS = 3;

  private final ServerId server;
  private final RemoteConnection control;
  private final RdmaSendWindow window = new RdmaSendWindow();
  private final Thread attendant = new Thread(this::serve, "cruet-rdma");

  // Guarded by this, as the window is.
  private @Nullable QueuePair pair;
  private @Nullable IOException broken;
  private boolean wanted;
  private boolean closed;
  private int breaks;
  private long succeededAtBreak;
  private long movedNanos;

  /** Connects, or throws why that cannot be done. */
  RdmaChannel(ServerId server, RemoteConnection control) {
    this.server = server;
    this.control = control;
    this.pair = connect();
    attendant.setDaemon(true);
    attendant.start();
  }

  private QueuePair connect() {
    InetSocketAddress address =
        WireProtocol.readAddress(control.call(WireProtocol.Op.LISTENER.start()));
    try {
      return new QueuePair(
          address,
          window.staging,
          Duration.ofMillis(BlockingConnection.CONNECT_MILLIS),
          source ->
              control.call(WireProtocol.writeAddress(WireProtocol.Op.EXPECT.start(), source)));
    } catch (IOException e) {
      throw failure(new IOException("at " + address.getHostString() + ", " + e.getMessage(), e));
    }
  }

  private StoreException failure(IOException cause) {
    return new StoreException(
        StoreException.Reason.UNREACHABLE,
        server.label()
            + " cannot be reached by RDMA ("
            + cause.getMessage()
            + "); run 'cruet doctor' on both machines",
        cause);
  }

  /**
   * Posts a transfer, if there is room. Its caller must then call {@link #spin} or {@link #attend}.
   */
  void start(
      RdmaAccess<?> extent,
      TransferDirection direction,
      long offset,
      Object array,
      int at,
      int count,
      CompletionCounter completions) {
    // If the server must be asked, other threads need not wait for that.
    extent.keyAt(direction, offset * extent.elementBytes());
    synchronized (this) {
      awaitRoom();
      if (window.isEmpty()) {
        movedNanos = System.nanoTime();
      }
      window.add(extent, direction, offset, array, at, count, completions);
      advance();
    }
  }

  /** The attendant ends every transfer by a deadline, and so this wait. */
  private void awaitRoom() {
    try {
      while (window.isFull() && !closed) {
        attend();
        wait(NAP_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(
          StoreException.Reason.UNFINISHED, "interrupted while waiting for " + server.label());
    }
    if (closed) {
      throw closedFailure();
    }
  }

  private StoreException closedFailure() {
    return new StoreException(
        StoreException.Reason.UNREACHABLE,
        "the connection to " + server.label() + " has been closed");
  }

  /** Polls for a moment, and leaves the rest to the attendant. */
  void spin(CompletionCounter completions) {
    for (long start = System.nanoTime(); !completions.isIdle(); advance()) {
      if (System.nanoTime() - start > SPIN_NANOS) {
        attend();
        return;
      }
    }
  }

  /** Has the pipe's own thread see to the end of all that has been started. */
  synchronized void attend() {
    if (!wanted) {
      wanted = true;
      notifyAll();
    }
  }

  private synchronized boolean advance() {
    if (pair == null || broken != null) {
      return false;
    }
    try {
      boolean full = window.isFull();
      boolean moved = window.advance(pair);
      if (moved) {
        movedNanos = System.nanoTime();
      }
      if (moved && full) {
        notifyAll();
      }
      return moved;
    } catch (IOException e) {
      broken = e;
      return true;
    }
  }

  private void serve() {
    try {
      for (QueuePair current = awaitWork(); current != null; current = awaitWork()) {
        step(current);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      synchronized (this) {
        closed = true;
        disconnect();
        window.failAll(closedFailure());
      }
    }
  }

  /** Returns a sound queue pair once there is work for it, or null once the pipe is closed. */
  private synchronized @Nullable QueuePair awaitWork() throws InterruptedException {
    while (!closed) {
      wanted &= !window.isEmpty();
      if (!wanted) {
        wait();
      } else if (pair == null || broken != null) {
        mend();
      } else if (System.nanoTime() - movedNanos > CompletionCounter.DEADLINE.toNanos()) {
        disconnect();
        window.failAll(
            failure(
                new IOException(
                    "nothing has moved for " + CompletionCounter.DEADLINE.toSeconds() + " s")));
      } else {
        return pair;
      }
    }
    return null;
  }

  private void step(QueuePair current) {
    try {
      if (!advance()) {
        current.arm();
        if (!advance()) {
          current.await(NAP_MILLIS);
        }
      }
    } catch (IOException e) {
      synchronized (this) {
        broken = e;
      }
    }
  }

  private void mend() {
    IOException cause = broken;
    disconnect();
    breaks = window.succeeded() == succeededAtBreak ? breaks + 1 : 1;
    succeededAtBreak = window.succeeded();
    try {
      if (cause != null && breaks > MAX_BREAKS) {
        throw failure(cause);
      }
      window.restart();
      if (!window.isEmpty()) {
        pair = connect();
        movedNanos = System.nanoTime();
      }
    } catch (StoreException e) {
      window.failAll(e);
    }
    if (window.isEmpty()) {
      breaks = 0;
    }
    notifyAll();
  }

  private void disconnect() {
    if (pair != null) {
      pair.close();
    }
    pair = null;
    broken = null;
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    try {
      attendant.join(BlockingConnection.CONNECT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
