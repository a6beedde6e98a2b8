package io.cruet.client;

import io.cruet.api.VertexProgram;
import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.input.Input;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.read.GraphReader;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.JobSpec;
import io.cruet.protocol.internal.Coordination;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Stop;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import io.cruet.worker.internal.JobShare;
import io.cruet.worker.internal.Worker;
import io.cruet.worker.internal.WorkerHost;
import io.cruet.worker.internal.mail.WordArrays;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cruet within one process: the same master, workers and store as a cluster's, wired directly. */
final class EmbeddedCruet implements Cruet {
  private final Store store;
  private final ClockCache cache;
  private Team team;
  private List<WorkerHost> hosts;
  private final Set<Runnable> held = new LinkedHashSet<>();
  private volatile Progress progress = Progress.NONE;
  private long serial;
  private boolean closed;

  EmbeddedCruet(int threads) {
    this(Store.local(Runtime.getRuntime().maxMemory()), ClockCache.borrowing(0), threads, 1);
  }

  /** Takes over a store. Several workers take turns, and share nothing but it and the threads. */
  EmbeddedCruet(Store store, ClockCache cache, int threads, int workers) {
    this.store = store;
    this.cache = cache;
    this.team = new Team(threads);
    this.hosts = newHosts(workers);
  }

  private List<WorkerHost> newHosts(int workers) {
    return IntStream.range(0, workers)
        .mapToObj(i -> new WorkerHost("worker-" + i, store, team, new WordArrays()))
        .toList();
  }

  /** Leaves the threads and their memory to a program that will not return. */
  private void replaceThreads() {
    team.close();
    team = new Team(team.size());
    hosts = newHosts(hosts.size());
  }

  @Override
  public void setProgress(Progress progress) {
    this.progress = progress;
  }

  @Override
  public Graph load(Path file, ReadOptions options) {
    return load(Input.of(file), options);
  }

  @Override
  public Graph load(InputStream stream, String name, ReadOptions options) {
    return load(Input.of(stream, name), options);
  }

  private synchronized Graph load(Input input, ReadOptions options) {
    Namespace namespace = newNamespace("graph");
    return Failures.explaining(
        "the graph in " + input.label(),
        () -> {
          Remarks remarks = new GraphReader(team, progress).load(input, options, namespace);
          return new LoadedGraph(this, new StoredGraph(namespace, cache, team.size()), remarks);
        });
  }

  @Override
  public synchronized Result run(Job job, Graph graph) {
    if (!(graph instanceof LoadedGraph loaded) || !loaded.belongsTo(this)) {
      throw new IllegalArgumentException("the graph was loaded by another session");
    }
    StoredGraph stored = loaded.stored();
    Namespace namespace = newNamespace("job");
    Class<? extends VertexProgram> program = job.spec().program();
    return Failures.explaining(
        "the job",
        () -> {
          long start = System.nanoTime();
          long prepared = stored.prepareNanos();
          JobDriver.Finished finished = drive(job.spec(), stored, namespace);
          JobStats stats =
              Stats.of(
                  finished, stored, stored.prepareNanos() - prepared, System.nanoTime() - start);
          LoadedGraph last =
              finished.changed()
                  ? new LoadedGraph(
                      this, new StoredGraph(namespace, cache, team.size()), new Remarks())
                  : loaded;
          return new StoredResult(
              this,
              last,
              finished.changed(),
              new ResultTable(finished, program, last.stored(), namespace, cache),
              stats);
        });
  }

  private JobDriver.Finished drive(JobSpec job, StoredGraph graph, Namespace namespace) {
    Stop stop = new Stop();
    List<Worker> crew =
        hosts.stream()
            .map(
                host ->
                    new Worker(
                        host.name(), plan -> new JobShare(host, plan, job.program(), graph, stop)))
            .toList();
    JobDriver driver = new JobDriver(new InProcess(crew), team, progress, stop);
    return Watchdog.run(
        () -> driver.run(job, graph, namespace),
        stop,
        job.limits().timeout(),
        this::replaceThreads);
  }

  /** Coordination with no transport: a directive is a call, and a report is what it returns. */
  private record InProcess(List<Worker> crew) implements Coordination {
    @Override
    public List<String> workers() {
      return crew.stream().map(Worker::name).toList();
    }

    @Override
    public void exchange(Directive directive, Consumer<Report> reports) {
      crew.forEach(worker -> reports.accept(worker.obey(directive)));
    }
  }

  /** Lends the threads to other work, which takes its turn among loads and jobs. */
  synchronized <E extends Exception> void withTeam(TeamWork<E> work) throws E {
    work.run(team, progress);
  }

  interface TeamWork<E extends Exception> {
    void run(Team team, Progress progress) throws E;
  }

  private Namespace newNamespace(String kind) {
    if (closed) {
      throw new IllegalStateException("this session is closed");
    }
    return store.namespace(kind + "-" + serial++);
  }

  /** Notes how to free a graph or a result, in case the session ends first. */
  synchronized void hold(Runnable release) {
    held.add(release);
  }

  /** Frees a graph or a result, unless that has been done, and never during a job. */
  synchronized void release(Runnable release) {
    if (held.remove(release)) {
      release.run();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    List.copyOf(held).forEach(this::release);
    team.close();
    store.close();
  }
}
