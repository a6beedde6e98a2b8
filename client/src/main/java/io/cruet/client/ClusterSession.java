package io.cruet.client;

import static java.util.Objects.requireNonNull;

import io.cruet.api.VertexProgram;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.durable.Archive;
import io.cruet.graph.internal.durable.GraphNames;
import io.cruet.graph.internal.input.Input;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.master.internal.Arguments;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.JobSpec;
import io.cruet.master.internal.daemon.JobQueue;
import io.cruet.master.internal.daemon.JobRecord;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.cluster.ProgramLoader;
import io.cruet.store.Namespace;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/**
 * A client of a cluster. It builds graphs straight into the store, and reads results straight from
 * it.
 */
final class ClusterSession extends StoreSession implements Cluster {
  private static final long CACHE_BYTES_A_THREAD = 1 << 23;

  private record Status(
      String id,
      State state,
      String program,
      String graph,
      int supersteps,
      Optional<String> failure)
      implements JobStatus {}

  private record Queued(long id, String namespace) {}

  private final ClusterLink link;
  private final GraphNames names;
  private final JobQueue queue;

  private ClusterSession(ClusterLink link, Team team) {
    super(
        link.store(), ClockCache.forThreads(CACHE_BYTES_A_THREAD * team.size(), team.size()), team);
    this.link = link;
    this.names = new GraphNames(link);
    this.queue = new JobQueue(link);
  }

  static ClusterSession connect(Path cluster, int threads) {
    Team team = new Team(threads);
    try {
      ClusterSettings settings = ClusterSettings.read(cluster);
      return Failures.explaining(
          "the session", () -> new ClusterSession(new ClusterLink(settings), team));
    } catch (ClusterSettings.Invalid e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private <T> T explaining(String subject, Supplier<T> work) {
    checkOpen();
    return Failures.explaining(
        subject, "drop a graph, cancel old jobs, or start another memory server", work);
  }

  private void explaining(Runnable work) {
    explaining(
        "it",
        () -> {
          work.run();
          return work;
        });
  }

  @Override
  Graph load(Input input, ReadOptions options) {
    return explaining(
        "the graph in " + input.label(),
        () -> {
          String holder = Holds.unique("session");
          String namespace = link.holds().create("graph", holder);
          return held(
              namespace,
              holder,
              input.label(),
              () -> read(input, options, store.namespace(namespace)));
        });
  }

  /** Opens a graph on which this session has just taken a hold, and gives that up if it fails. */
  private LoadedGraph held(String namespace, String holder, String label, Supplier<Remarks> fill) {
    return orUndo(
        () -> link.holds().remove(namespace, holder),
        () -> {
          Remarks remarks = fill.get();
          StoredGraph stored = open(store.namespace(namespace));

          return new LoadedGraph(
              this,
              stored,
              label,
              remarks,
              () -> {
                stored.close();

                link.holds().remove(namespace, holder);
              });
        });
  }

  /**
   * Does some work, and undoes what came before if that fails. With no ZooKeeper, the session's end
   * undoes it.
   */
  private <T> T orUndo(Runnable undo, Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      boolean interrupted = Thread.interrupted();
      if (link.keeper().isConnected()) {
        undo.run();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      throw e;
    }
  }

  private Optional<LoadedGraph> openBeside(String namespace, String other, String label) {
    String holder = Holds.unique("session");
    return link.holds().addBeside(namespace, other, holder)
        ? Optional.of(held(namespace, holder, label, Remarks::new))
        : Optional.empty();
  }

  @Override
  public void save(Graph graph, String name) {
    explaining(
        () -> {
          names.add(name, own(graph).stored().name());
          persist(own(graph).stored().namespace());
        });
  }

  @Override
  void persist(Namespace graph) {
    Archive.persist(link, graph.name());
  }

  @Override
  public boolean isSavedAs(Graph graph, String name) {
    return explaining(
        "the graph",
        () ->
            names
                .find(name)
                .filter(entry -> entry.namespace().equals(own(graph).stored().name()))
                .isPresent());
  }

  @Override
  public Graph graph(String name) {
    return explaining(
        "the graph",
        () ->
            openBeside(names.get(name).namespace(), GraphNames.holderOf(name), name)
                .orElseThrow(() -> names.missing(name)));
  }

  @Override
  public List<String> graphs() {
    return explaining("the list", names::all);
  }

  @Override
  public void drop(String name) {
    explaining(() -> names.remove(name));
  }

  @Override
  public String submit(Job job, Graph graph) {
    return explaining(
        "the job",
        () -> {
          String holder = Holds.unique("session");
          Queued queued = enqueue(job, graph, holder, "");
          link.holds().remove(queued.namespace(), holder);
          return Long.toString(queued.id());
        });
  }

  /** Queues a job, with its code in a new namespace that this session holds. */
  private Queued enqueue(Job job, Graph graph, String holder, String attendant) {
    JobSpec spec = job.spec();
    StoredGraph stored = own(graph).stored();
    job.check();
    Arguments.resolve(spec, new ProgramInstance(spec.program()).parameters(), stored);
    byte[] code = ProgramCode.of(spec.program(), job.jars());
    String namespace = link.holds().create("job", holder);
    JobRecord.Request request =
        new JobRecord.Request(
            namespace,
            stored.name(),
            own(graph).label(),
            spec.program().getName(),
            new JobRecord.Settings(
                spec.parameters(), spec.iterations(), spec.layout(), spec.limits(), spec.save()),
            attendant);
    return orUndo(
        () -> link.holds().remove(namespace, holder),
        () -> {
          Parcels.put(store.namespace(namespace), ProgramLoader.REGION, ProgramLoader.REGION, code);
          return new Queued(queue.submit(request), namespace);
        });
  }

  @Override
  public Result run(Job job, Graph graph) {
    return explaining(
        "the job",
        () -> {
          String holder = Holds.unique("session");
          Queued queued = enqueue(job, graph, holder, holder);
          long id = queued.id();
          Runnable forget =
              () -> {
                queue.forgetIfEnded(id);
                link.holds().remove(queued.namespace(), holder);
              };
          return orUndo(
              () -> {
                queue.cancel(id);
                forget.run();
              },
              () -> result(id, succeeded(id), job.spec().program(), own(graph), forget));
        });
  }

  @Override
  public Result await(String id) {
    return explaining(
        "the job",
        () -> {
          long number = numberOf(id);
          JobRecord record = succeeded(number);
          JobRecord.Request request = record.request();
          LoadedGraph given =
              openBeside(request.graph(), JobQueue.holderOf(number), request.graphLabel())
                  .orElseThrow(() -> JobWait.missing(id));
          return orUndo(
              given::close,
              () ->
                  result(
                      number,
                      record,
                      ProgramLoader.load(
                          request.program(),
                          Parcels.get(store.namespace(request.namespace()), ProgramLoader.REGION)),
                      given,
                      given::close));
        });
  }

  private JobRecord ended(long id) {
    try {
      return JobWait.untilEnded(id, queue, link.keeper(), progress);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the wait for job " + id + " was interrupted");
    }
  }

  private JobRecord succeeded(long id) {
    JobRecord record = ended(id);
    JobRecord.Failure failure = record.failure();
    if (record.state() == JobRecord.State.CANCELLED) {
      throw new CancellationException("job " + id + " was cancelled");
    } else if (failure != null) {
      throw failure.badInput()
          ? new BadInputException(failure.message())
          : ProgramFailure.remote(failure.message(), failure.trace());
    }
    return record;
  }

  private Result result(
      long id,
      JobRecord record,
      Class<? extends VertexProgram> program,
      LoadedGraph given,
      Runnable free) {
    JobDriver.Finished finished = requireNonNull(record.finished());
    String namespace = record.request().namespace();
    LoadedGraph last =
        finished.changed()
            ? openBeside(namespace, JobQueue.holderOf(id), "the graph of job " + id)
                .orElseThrow(() -> JobWait.missing(id))
            : given;
    return new StoredResult(
        this,
        last,
        new ResultTable(finished, program, last.stored(), store.namespace(namespace), cache),
        Stats.of(finished, given.stored()),
        () -> {
          if (finished.changed()) {
            last.close();
          }
          free.run();
        });
  }

  @Override
  public List<JobStatus> jobs() {
    return explaining(
        "the list",
        () ->
            queue.all().stream()
                .flatMap(id -> queue.read(id).map(record -> statusOf(id, record)).stream())
                .toList());
  }

  @Override
  public Optional<JobStatus> job(String id) {
    return explaining(
        "the job",
        () ->
            id.matches("\\d{1,18}")
                ? queue.read(numberOf(id)).map(record -> statusOf(numberOf(id), record))
                : Optional.empty());
  }

  private static JobStatus statusOf(long id, JobRecord record) {
    return new Status(
        Long.toString(id),
        JobStatus.State.valueOf(record.state().name()),
        record.request().program(),
        record.request().graphLabel(),
        record.superstep(),
        Optional.ofNullable(record.failure()).map(JobRecord.Failure::message));
  }

  @Override
  public void cancel(String id) {
    explaining(
        () -> {
          long number = numberOf(id);
          if (queue.read(number).orElseThrow(() -> JobWait.missing(id)).hasEnded()) {
            queue.forgetIfEnded(number);
            return;
          }
          queue.cancel(number);
          try {
            ended(number);
          } catch (BadInputException forgotten) {
            // The client that was waiting for it has seen its end first.
          }
        });
  }

  private static long numberOf(String id) {
    if (!id.matches("\\d{1,18}")) {
      throw JobWait.missing(id);
    }
    return Long.parseLong(id);
  }
}
