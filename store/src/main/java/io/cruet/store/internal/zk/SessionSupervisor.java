package io.cruet.store.internal.zk;

import io.cruet.store.StoreException;
import io.cruet.store.internal.HealthStatus;
import io.cruet.store.internal.config.ClusterSettings;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a daemon in its cluster across ZooKeeper session expiry. The daemon's state for one session
 * is a {@link Member}. When the session ends, the supervisor discards that member and joins again
 * under a new name, retrying until it succeeds.
 */
public final class SessionSupervisor<T extends SessionSupervisor.Member> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SessionSupervisor.class);
  private static final long PAUSE_MILLIS = 500;

  /** A daemon's state and work during one ZooKeeper session. */
  public interface Member {
    /**
     * Does some work, or waits briefly for some. It is called in a loop until the link is closed.
     */
    void serve() throws InterruptedException;

    /** Releases the member's resources, after its link has been closed. It may be called twice. */
    void end();
  }

  private record Current<T>(ClusterLink link, T member) {}

  private final ClusterSettings settings;
  private final Function<ClusterLink, T> join;
  private final Thread thread;
  private volatile Current<T> current;
  private volatile boolean closed;
  private final LongAdder rejoins = new LongAdder();

  /** Joins for the first time, or throws. */
  public SessionSupervisor(String role, ClusterSettings settings, Function<ClusterLink, T> join) {
    this.settings = settings;
    this.join = join;
    this.current = join(false);
    this.thread = new Thread(this::run, "cruet-" + role);
    thread.start();
  }

  public T member() {
    return current.member();
  }

  /** Returns false once an error has ended its thread. */
  public boolean isAlive() {
    return thread.isAlive();
  }

  public boolean isMember() {
    return current.link().zooKeeper().isConnected();
  }

  public HealthStatus.Metric rejoins() {
    return HealthStatus.Metric.counter(
        "cruet.rejoins", "Times that it has lost its membership and joined again", rejoins::sum);
  }

  /**
   * Joins the cluster. A daemon rejoins only if it can reach the memory servers, as it would
   * otherwise be given work and fail again.
   */
  private Current<T> join(boolean again) {
    ClusterLink link = ClusterLink.forOneSession(settings);
    try {
      if (again && !link.isSettled()) {
        throw new StoreException(
            StoreException.Reason.UNREACHABLE, "there is no memory server, or one does not answer");
      }
      return new Current<>(link, join.apply(link));
    } catch (RuntimeException e) {
      link.close();
      throw e;
    }
  }

  private void run() {
    try {
      while (!closed) {
        serve(current);
        rejoin();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      current.link().close();
      current.member().end();
    }
  }

  private void serve(Current<T> now) throws InterruptedException {
    ZooKeeperSession zooKeeper = now.link().zooKeeper();
    while (!zooKeeper.hasEnded()) {
      try {
        now.member().serve();
      } catch (RuntimeException e) {
        if (zooKeeper.isConnected()) {
          LOG.warn("{}", e instanceof StoreException ? e.getMessage() : e.toString());
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    }
    now.link().close();
    now.member().end();
  }

  private void rejoin() throws InterruptedException {
    String lastWarning = "";
    if (!closed) {
      LOG.warn("its membership has ended, so it has dropped its work, and will join again");
    }
    while (!closed) {
      try {
        current = join(true);
        rejoins.increment();
        return;
      } catch (RuntimeException e) {
        if (!closed && !lastWarning.equals(e.getMessage())) {
          lastWarning = String.valueOf(e.getMessage());
          LOG.warn("it cannot join yet: {}", lastWarning);
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    current.link().close();
    thread.interrupt();
  }
}
