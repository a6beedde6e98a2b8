package io.cruet.cli.internal.diagnostics;

import io.cruet.apps.Betweenness;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.StrongComponents;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.generate.GraphGenerators;
import io.cruet.graph.internal.io.output.AtomicFile;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.store.StoreException;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Runs jobs on a cluster under random faults, and compares their results with embedded runs. It
 * throws at the first wrong result, failed job, hang or leaked memory.
 */
final class SoakRunner implements AutoCloseable {
  private static final Duration PROGRESS_TIMEOUT = TimeoutScale.seconds(120);
  private static final int POLL_MILLIS = 100;
  private static final String GRAPH = "soak";
  private static final List<Job> JOBS =
      List.of(
          Job.of(PageRank.class).withIterations(400),
          Job.of(ShortestPaths.class).withSource("5000"),
          Job.of(WeakComponents.class),
          Job.of(LabelPropagation.class).withIterations(40),
          Job.of(StrongComponents.class),
          Job.of(Betweenness.class).withSource("5000"));

  private static final List<FaultInjector.Fault> FAULTS = List.of(FaultInjector.Fault.values());

  private final Path folder;
  private final FaultInjector injector;
  private final Random random;
  private final Progress progress;
  private final Cruet embedded = Cruet.embedded();
  private final Cluster cluster;
  private final Map<String, Long> counts = new TreeMap<>();
  private int injected;

  SoakRunner(Path folder, FaultInjector injector, Random random, Progress progress) {
    this.folder = folder;
    this.injector = injector;
    this.random = random;
    this.progress = progress;
    this.cluster = Cruet.connect(folder);
  }

  /** Runs jobs until that many faults have been injected, and returns counts of what happened. */
  Map<String, Long> run(int faults) throws IOException, InterruptedException {
    Path file = folder.resolve("roads.txt");
    AtomicFile.write(
        file, out -> GraphGenerators.road(200, 0.2, 1).write(out, ' ', 255, 1, Progress.NONE));
    Graph local = embedded.load(file);
    try (Graph graph = cluster.load(file)) {
      cluster.save(graph, GRAPH);
    }
    List<Result> expected = JOBS.stream().map(job -> embedded.run(job, local)).toList();
    for (int i = 0; injected < faults; i = (i + 1) % JOBS.size()) {
      Job job = JOBS.get(i);
      String id =
          retryUntilPresent(
              "a submission",
              () -> {
                try (Graph graph = cluster.graph(GRAPH)) {
                  return Optional.of(cluster.submit(job, graph));
                }
              });
      injectWhileRunning(id, faults);
      check(id, expected.get(i));
    }
    checkNothingIsLeft();
    return counts;
  }

  /**
   * Injects faults until the job ends. It waits for the job to make progress between faults, except
   * that a quarter of the time two are injected together.
   */
  private void injectWhileRunning(String id, int faults) throws IOException, InterruptedException {
    int seen = -1;
    while (true) {
      int before = seen;
      long start = System.nanoTime();
      retryUntilPresent(
          "job " + id,
          () ->
              cluster
                  .job(id)
                  .filter(
                      now ->
                          now.state() != JobStatus.State.QUEUED
                              && (now.state() != JobStatus.State.RUNNING
                                  || now.supersteps() > before)));
      counts.merge(
          "longest wait for progress, in ms", (System.nanoTime() - start) / 1_000_000, Math::max);
      Thread.sleep(random.nextInt(3 * POLL_MILLIS));
      if (statusOf(id).state() != JobStatus.State.RUNNING) {
        return;
      }
      for (int i = random.nextInt(4) == 0 ? 2 : 1; i > 0 && injected < faults; i--) {
        FaultInjector.Fault fault = FAULTS.get(random.nextInt(FAULTS.size()));
        progress.report("Faults", ++injected, faults);
        injector.inject(fault);
        counts.merge("faults: " + fault, 1L, Long::sum);
      }
      seen = statusOf(id).supersteps();
    }
  }

  private JobStatus statusOf(String id) throws InterruptedException {
    return retryUntilPresent("job " + id, () -> cluster.job(id));
  }

  private void check(String id, Result expected) throws InterruptedException {
    statusOf(id)
        .failure()
        .ifPresent(
            failure -> {
              throw problem("job " + id + " has failed: " + failure);
            });
    try (Result found = cluster.await(id)) {
      Iterator<Result.Row> rows = found.iterator();
      for (Result.Row row : expected) {
        if (!rows.hasNext() || !agree(row, rows.next())) {
          throw new ProgramFailure("job " + id + " has a wrong result at vertex " + row.name());
        }
      }
      counts.merge("results that were right", 1L, Long::sum);
      counts.merge("recoveries", (long) found.stats().recoveries(), Long::sum);
    } catch (CruetException | StoreException e) {
      counts.merge("results out of reach after their jobs had ended", 1L, Long::sum);
    }
    retryUntilPresent(
        "removing job " + id,
        () -> {
          cluster.job(id).ifPresent(job -> cluster.remove(id));
          return Optional.of(id);
        });
  }

  private static boolean agree(Result.Row a, Result.Row b) {
    return a.name().equals(b.name())
        && (Objects.equals(a.value(), b.value())
            || Math.abs(a.doubleValue() - b.doubleValue()) <= 1e-9 * Math.abs(a.doubleValue()));
  }

  private void checkNothingIsLeft() throws InterruptedException {
    retryUntilPresent(
        "dropping the graph",
        () -> {
          cluster.graphs().forEach(cluster::drop);
          return Optional.of(GRAPH);
        });
    try (ClusterLink link = new ClusterLink(ClusterSettings.read(folder))) {
      counts.put(
          "regions left",
          retryUntilPresent(
              "freeing all memory",
              () ->
                  Optional.of((long) link.catalog().ids().size())
                      .filter(
                          left ->
                              left == 0
                                  && link.store().freeBytes()
                                      == FaultInjector.STORES * FaultInjector.STORE_BYTES)));
    }
  }

  /** Repeats an attempt until it returns a value, and throws if that takes too long. */
  private <T> T retryUntilPresent(String what, Supplier<Optional<T>> attempt)
      throws InterruptedException {
    String lastError = "";
    for (long start = System.nanoTime();
        System.nanoTime() - start < PROGRESS_TIMEOUT.toNanos();
        Thread.sleep(POLL_MILLIS)) {
      try {
        Optional<T> answer = attempt.get();
        if (answer.isPresent()) {
          return answer.get();
        }
      } catch (CruetException | StoreException e) {
        lastError = " (" + e.getMessage() + ")";
      }
    }
    throw problem(
        what + " has made no progress in " + PROGRESS_TIMEOUT.toSeconds() + " s" + lastError);
  }

  private CruetException problem(String what) {
    return new CruetException(
        "after " + injected + " faults, " + what + "; see " + folder.resolve("logs"), null);
  }

  @Override
  public void close() {
    try (embedded) {
      cluster.close();
    }
  }
}
