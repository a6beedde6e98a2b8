package io.cruet.client.internal.session;

import io.cruet.accelerator.internal.agent.AcceleratorAgent;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.internal.ExceptionTranslator;
import io.cruet.client.internal.ObservableSession;
import io.cruet.client.internal.result.FinishedJobStats;
import io.cruet.client.internal.result.ResultTable;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.read.GraphReader;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.build.EdgeArray;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.JobWatchdog;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.TimelineRecorder;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import io.cruet.store.internal.zk.NodeInfo;
import io.cruet.worker.internal.JobAssignment;
import io.cruet.worker.internal.Worker;
import io.cruet.worker.internal.WorkerHost;
import io.cruet.worker.internal.state.ArrayPool;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cruet within one process: the same master, workers and store as in a cluster, connected by direct
 * calls. Loads and jobs run one at a time.
 */
public final class EmbeddedSession extends AbstractSession implements ObservableSession {
  private final JobAccess access;
  private List<WorkerHost> hosts;
  private long serial;

  public EmbeddedSession(int threads, JobAccess access) {
    this(
        Store.local(Runtime.getRuntime().maxMemory()), ClockCache.borrowing(0), threads, 1, access);
  }

  /**
   * Takes ownership of the store. If there are several workers they run one after another, and
   * share only the store and the thread pool.
   */
  public EmbeddedSession(
      Store store, ClockCache cache, int threads, int workers, JobAccess access) {
    super(store, cache, new ThreadPool(threads));
    this.access = access;
    this.hosts = newHosts(workers);
  }

  private List<WorkerHost> newHosts(int workers) {
    return IntStream.range(0, workers)
        .mapToObj(i -> new WorkerHost(pool, new ArrayPool(), newAgent()))
        .toList();
  }

  private AcceleratorAgent newAgent() {
    AcceleratorAgent agent = new AcceleratorAgent(List.of());
    hold(agent::close);
    return agent;
  }

  /**
   * Abandons the threads and their memory to a program that does not return, and creates new ones.
   */
  private void replaceThreads() {
    hosts.forEach(host -> host.accelerators().close());
    pool.close();
    pool = new ThreadPool(pool.size());
    hosts = newHosts(hosts.size());
  }

  @Override
  synchronized Graph load(GraphInput input, ReadOptions options) {
    Namespace namespace = newNamespace("graph");
    return ExceptionTranslator.explaining(
        "the graph in " + input.label(),
        () -> {
          List<EdgeArray> unsorted = new ArrayList<>();
          LoadedGraph graph =
              graphIn(
                  namespace,
                  new GraphReader(pool, progress)
                      .load(input, options, namespace, options.oneJob() ? unsorted::add : null));
          unsorted.forEach(graph.stored().layouts()::startFrom);
          if (options.oneJob()) {
            graph.stored().useForOneJob();
          }
          return graph;
        });
  }

  private LoadedGraph graphIn(Namespace namespace, ReadDiagnostics diagnostics) {
    StoredGraph stored = open(namespace);
    return new LoadedGraph(this, stored, namespace.name(), diagnostics, stored::drop);
  }

  @Override
  public Result run(Job job, Graph graph) {
    return run(job, graph, new TimelineRecorder(Timeline.EMPTY));
  }

  @Override
  public synchronized Result run(Job job, Graph graph, TimelineRecorder recorder) {
    LoadedGraph given = own(graph);
    StoredGraph stored = given.stored();
    Namespace namespace = newNamespace("job");
    return ExceptionTranslator.explaining(
        "the job",
        () -> {
          JobDriver.Finished finished = drive(access.specOf(job), stored, namespace, recorder);
          LoadedGraph last = finished.changed() ? graphIn(namespace, new ReadDiagnostics()) : given;
          return new StoredResult(
              this,
              last,
              new ResultTable(
                  finished, access.specOf(job).program(), last.stored(), namespace, cache),
              FinishedJobStats.of(finished, stored, recorder.timeline()),
              () -> {
                namespace.release(JobPlan.RESULT_OWNER);
                if (finished.changed()) {
                  last.close();
                }
              });
        });
  }

  private JobDriver.Finished drive(
      JobSpec job, StoredGraph graph, Namespace namespace, TimelineRecorder recorder) {
    CancellationToken cancellation = new CancellationToken();
    List<Worker> workers = new ArrayList<>();
    InProcessCoordinator coordinator = new InProcessCoordinator(workers);
    hosts.forEach(
        host ->
            workers.add(
                new Worker(
                    "worker-" + workers.size(),
                    () ->
                        new JobAssignment(
                            host,
                            namespace,
                            coordinator.plan(),
                            job.program(),
                            graph,
                            cancellation))));
    JobDriver driver = new JobDriver(coordinator, pool, progress, cancellation, recorder);
    return JobWatchdog.run(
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
        cancellation,
        job.limits().timeout(),
        this::replaceThreads);
  }

  @Override
  public Membership membership() {
    long bytes = Runtime.getRuntime().maxMemory();
    List<Member> self =
        List.of(
            new Member(
                "this process",
                new NodeInfo(
                    NodeInfo.hostName(),
                    threads,
                    bytes,
                    bytes - store.freeBytes(),
                    List.of("local"))));
    return new Membership(true, self, self, List.of());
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
