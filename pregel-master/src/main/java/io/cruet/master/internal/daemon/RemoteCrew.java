package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.Coordination;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Totals;
import io.cruet.protocol.internal.cluster.Letter;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.Patience;
import io.cruet.store.internal.zk.Postbox;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * One job's barrier in ZooKeeper. A superstep is two writes in series: the master's directive, and
 * then the workers' reports.
 */
final class RemoteCrew implements Coordination {
  private static final int POLL_MILLIS = 200;

  /** How long workers have to let go of a job that has failed. */
  private static final Duration PARTING = Patience.seconds(4);

  /** A worker's letter, or nothing if the worker has gone. */
  private record News(String worker, Optional<Letter> letter) {}

  private final Postbox postbox;
  private final String leadership;
  private final String job;
  private final Parcels parcels;
  private final Messages messages;
  private final Stop stop;
  private final BlockingQueue<News> news = new LinkedBlockingQueue<>();
  private final Set<String> gone = new HashSet<>();
  private final List<String> workers;
  private volatile boolean aborted;

  /** No directive is given unless the node {@code leadership} still exists. */
  RemoteCrew(
      Namespace namespace,
      Postbox postbox,
      String leadership,
      List<String> workers,
      Messages messages,
      Stop stop) {
    this.postbox = postbox;
    this.leadership = leadership;
    this.job = namespace.name();
    this.workers = workers;
    this.parcels = new Parcels(namespace, "master");
    this.messages = messages;
    this.stop = stop;
  }

  void receive(String worker, Letter letter) {
    if (letter.job().equals(job)) {
      news.add(new News(worker, Optional.of(letter)));
    }
  }

  /** Hears that some workers may have gone. */
  void keepOnly(Predicate<String> present) {
    workers.stream()
        .filter(present.negate())
        .forEach(worker -> news.add(new News(worker, Optional.empty())));
  }

  @Override
  public List<String> workers() {
    return workers;
  }

  @Override
  public void exchange(Directive directive, Consumer<Report> reports) {
    boolean aborts = directive instanceof Directive.Terminate end && !end.publish();
    Set<String> pending = new HashSet<>(workers);
    try {
      send(directive, aborts);
      pending.removeAll(gone);
      long deadline = System.nanoTime() + PARTING.toNanos();
      while (!pending.isEmpty()
          && (aborts ? System.nanoTime() - deadline < 0 : stop.reason().isEmpty())) {
        News next = news.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (next != null) {
          hear(next, directive.number(), pending, reports);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      stop.request(new ProgramFailure("the master was shut down"));
    } catch (StoreException e) {
      stop.request(e);
    }
    // The state machine wants an answer from everyone, and ignores a second.
    stop.reason()
        .ifPresent(
            why ->
                workers.forEach(
                    worker -> reports.accept(new Report.Failed(worker, directive.number(), why))));
  }

  /**
   * Lets the workers go, unless they have been told already. The job's own thread may be stuck, or
   * dead.
   */
  void callOff() {
    if (!aborted) {
      send(new Directive.Terminate(Long.MAX_VALUE, false, Totals.NONE, List.of()), true);
    }
  }

  private void send(Directive directive, boolean aborts) {
    Letter.Kind kind =
        aborts
            ? Letter.Kind.ABORT
            : directive instanceof Directive.Initialize ? Letter.Kind.START : Letter.Kind.STEP;
    byte[] letter =
        new Letter(
                job,
                kind,
                directive.number(),
                aborts ? new byte[0] : parcels.wrap(messages.encode(directive)))
            .toBytes();
    if (!postbox.post(letter, leadership, directive instanceof Directive.Terminate)) {
      stop.request(
          new ProgramFailure("the master lost its ZooKeeper session during the job; run it again"));
    }
    if (aborts) {
      aborted = true;
      stop.request(new ProgramFailure("the job has failed"));
    }
  }

  private void hear(News next, long number, Set<String> pending, Consumer<Report> reports) {
    if (next.letter().isEmpty()) {
      gone.add(next.worker());
      pending.remove(next.worker());
      stop.request(
          new ProgramFailure(
              "worker "
                  + next.worker()
                  + " was lost during the job; see its log, and run the job again"));
      return;
    }
    Optional<Letter> letter = next.letter().filter(found -> found.number() == number);
    if (letter.isPresent() && pending.remove(next.worker())) {
      Report report = messages.decode(parcels.unwrap(letter.get().body()), Report.class);
      if (report instanceof Report.Failed failed) {
        stop.request(failed.failure());
      }
      reports.accept(report);
    }
  }
}
