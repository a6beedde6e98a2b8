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
 * Runs a client's one-sided RDMA transfers to one server, for any number of threads.
 *
 * <p>A caller that waits for a short transfer polls for its completion itself. Otherwise a
 * background <em>poller</em> thread does so, blocking on the device between completions.
 *
 * <p>Using a revoked key breaks the queue pair and every transfer in flight on it. The poller,
 * which alone may replace the queue pair, then requests fresh keys, fails the transfers that the
 * server refuses, and retries the rest.
 */
final class RdmaChannel implements AutoCloseable {
  /** How long a caller polls for itself. It is several times the latency of a small RDMA read. */
  private static final long SPIN_NANOS = 50_000;

  private static final int POLL_MILLIS = 100;

  /** How many times in a row the connection may break without any transfer succeeding. */
  private static final int MAX_BREAKS = 3;

  private final ServerId server;
  private final RemoteConnection control;
  private final RdmaSendWindow window = new RdmaSendWindow();
  private final Thread poller = new Thread(this::serve, "cruet-rdma");

  // These fields and the window are guarded by this object's lock.
  private @Nullable QueuePair pair;
  private @Nullable IOException broken;
  private boolean pollerNeeded;
  private boolean closed;
  private int breaks;
  private long succeededAtBreak;
  private long lastProgressNanos;

  /** Connects, or throws an exception that says why RDMA cannot reach the server. */
  RdmaChannel(ServerId server, RemoteConnection control) {
    this.server = server;
    this.control = control;
    this.pair = connect();
    poller.setDaemon(true);
    poller.start();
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
   * Queues a transfer, waiting for room in the window. The caller must then call {@link #spin} or
   * {@link #wakePoller}.
   */
  void start(
      RdmaAccess<?> extent,
      TransferDirection direction,
      long offset,
      Object array,
      int at,
      int count,
      CompletionCounter completions) {
    // Fetch the key outside the lock, so that other threads do not wait for that request.
    extent.keyAt(direction, offset * extent.elementBytes());
    synchronized (this) {
      awaitRoom();
      if (window.isEmpty()) {
        lastProgressNanos = System.nanoTime();
      }
      window.add(extent, direction, offset, array, at, count, completions);
      advance();
    }
  }

  /**
   * Waits for room in the window. The wait is bounded, because the poller fails transfers that pass
   * their deadline.
   */
  private void awaitRoom() {
    try {
      while (window.isFull() && !closed) {
        wakePoller();
        wait(POLL_MILLIS);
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

  /** Polls briefly on the calling thread, and hands any unfinished transfers to the poller. */
  void spin(CompletionCounter completions) {
    for (long start = System.nanoTime(); !completions.isIdle(); advance()) {
      if (System.nanoTime() - start > SPIN_NANOS) {
        wakePoller();
        return;
      }
    }
  }

  /** Asks the poller to complete all transfers that have been started. */
  synchronized void wakePoller() {
    if (!pollerNeeded) {
      pollerNeeded = true;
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
        lastProgressNanos = System.nanoTime();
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

  /** Returns a working queue pair once there is work for it, or null once the channel is closed. */
  private synchronized @Nullable QueuePair awaitWork() throws InterruptedException {
    while (!closed) {
      pollerNeeded &= !window.isEmpty();
      if (!pollerNeeded) {
        wait();
      } else if (pair == null || broken != null) {
        reconnect();
      } else if (System.nanoTime() - lastProgressNanos > CompletionCounter.DEADLINE.toNanos()) {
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
          current.await(POLL_MILLIS);
        }
      }
    } catch (IOException e) {
      synchronized (this) {
        broken = e;
      }
    }
  }

  private void reconnect() {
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
        lastProgressNanos = System.nanoTime();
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
      poller.join(BlockingConnection.CONNECT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
