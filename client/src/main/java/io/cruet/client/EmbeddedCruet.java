package io.cruet.client;

import io.cruet.accelerator.internal.agent.Agent;
import io.cruet.client.internal.Recording;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.build.EdgeArray;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.input.Input;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.read.GraphReader;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.JobSpec;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Recorder;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.Watchdog;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import io.cruet.store.internal.zk.Badge;
import io.cruet.worker.internal.JobShare;
import io.cruet.worker.internal.Worker;
import io.cruet.worker.internal.WorkerHost;
import io.cruet.worker.internal.mail.WordArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cruet within one process: the same master, workers and store as a cluster's, wired directly.
 * Loads and jobs take turns.
 */
final class EmbeddedCruet extends StoreSession implements Recording {
  private List<WorkerHost> hosts;
  private long serial;

  EmbeddedCruet(int threads) {
    this(Store.local(Runtime.getRuntime().maxMemory()), ClockCache.borrowing(0), threads, 1);
  }

  /** Takes over a store. Several workers take turns, and share nothing but it and the threads. */
  EmbeddedCruet(Store store, ClockCache cache, int threads, int workers) {
    super(store, cache, new Team(threads));
    this.hosts = newHosts(workers);
  }

  private List<WorkerHost> newHosts(int workers) {
    return IntStream.range(0, workers)
        .mapToObj(i -> new WorkerHost(team, new WordArrays(), newAgent()))
        .toList();
  }

  private Agent newAgent() {
    Agent agent = new Agent(List.of());
    hold(agent::close);
    return agent;
  }

  /** Leaves the threads and their memory to a program that will not return. */
  private void replaceThreads() {
    hosts.forEach(host -> host.accelerators().close());
    team.close();
    team = new Team(team.size());
    hosts = newHosts(hosts.size());
  }

  @Override
  synchronized Graph load(Input input, ReadOptions options) {
    Namespace namespace = newNamespace("graph");
    return Failures.explaining(
        "the graph in " + input.label(),
        () -> {
          List<EdgeArray> unsorted = new ArrayList<>();
          LoadedGraph graph =
              graphIn(
                  namespace,
                  new GraphReader(team, progress)
                      .load(input, options, namespace, options.oneJob() ? unsorted::add : null));
          unsorted.forEach(graph.stored().layouts()::startFrom);
          if (options.oneJob()) {
            graph.stored().useForOneJob();
          }
          return graph;
        });
  }

  private LoadedGraph graphIn(Namespace namespace, Remarks remarks) {
    StoredGraph stored = open(namespace);
    return new LoadedGraph(this, stored, namespace.name(), remarks, stored::drop);
  }

  @Override
  public Result run(Job job, Graph graph) {
    return run(job, graph, new Recorder(Timeline.EMPTY));
  }

  @Override
  public synchronized Result run(Job job, Graph graph, Recorder recorder) {
    LoadedGraph given = own(graph);
    StoredGraph stored = given.stored();
    Namespace namespace = newNamespace("job");
    return Failures.explaining(
        "the job",
        () -> {
          JobDriver.Finished finished = drive(job.spec(), stored, namespace, recorder);
          LoadedGraph last = finished.changed() ? graphIn(namespace, new Remarks()) : given;
          return new StoredResult(
              this,
              last,
              new ResultTable(finished, job.spec().program(), last.stored(), namespace, cache),
              Stats.of(finished, stored, recorder.timeline()),
              () -> {
                namespace.release(Plan.RESULT_OWNER);
                if (finished.changed()) {
                  last.close();
                }
              });
        });
  }

  private JobDriver.Finished drive(
      JobSpec job, StoredGraph graph, Namespace namespace, Recorder recorder) {
    Stop stop = new Stop();
    List<Worker> workers = new ArrayList<>();
    InProcess crew = new InProcess(workers);
    hosts.forEach(
        host ->
            workers.add(
                new Worker(
                    "worker-" + workers.size(),
                    () -> new JobShare(host, namespace, crew.plan(), job.program(), graph, stop))));
    JobDriver driver = new JobDriver(crew, team, progress, stop, recorder);
    return Watchdog.run(
        () -> {
          try {
            return driver.run(job, graph, namespace);
          } catch (RuntimeException | Error e) {
            namespace.releaseAll(owner -> true);
            throw e;
          } finally {
            workers.forEach(Worker::close);
            JobDriver.tidy(namespace);
          }
        },
        stop,
        job.limits().timeout(),
        this::replaceThreads);
  }

  @Override
  public Staff staff() {
    long bytes = Runtime.getRuntime().maxMemory();
    List<Member> self =
        List.of(
            new Member(
                "this process",
                new Badge(
                    Badge.hostName(),
                    threads,
                    bytes,
                    bytes - store.freeBytes(),
                    List.of("local"))));
    return new Staff(true, self, self, List.of());
  }

  @Override
  public boolean isConnected() {
    return true;
  }

  private Namespace newNamespace(String kind) {
    checkOpen();
    return store.namespace(kind + "-" + serial++);
  }
}
