package io.cruet.master.internal;

import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.Cursor;
import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.master.internal.barrier.Commit;
import io.cruet.master.internal.barrier.Coordinator;
import io.cruet.master.internal.barrier.JobMetrics;
import io.cruet.master.internal.barrier.MasterStateMachine;
import io.cruet.master.internal.barrier.SuperstepSequencer;
import io.cruet.master.internal.plan.ExecutionPlanner;
import io.cruet.master.internal.plan.JobPartitioning;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.master.internal.plan.JobValidator;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.TimelineRecorder;
import io.cruet.store.Namespace;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Runs one job to completion, from the start or from its last commit. It feeds events to the {@link
 * MasterStateMachine} and carries out its actions.
 */
public final class JobDriver {
  /** The activity under which progress is reported. */
  public static final String SUPERSTEP = "Superstep";

  /** A column of a result. */
  public record ColumnSpec(String name, ColumnSource.Kind kind) {}

  /**
   * A job that has succeeded. Its result columns are sealed regions in its namespace.
   *
   * @param attempts the partition attempts that wrote the result
   * @param changed whether the job mutated the graph; if so, the namespace also holds the new
   *     graph, and the columns are indexed by its ids
   */
  public record Finished(
      List<PartitionAttempt> attempts,
      List<ColumnSpec> columns,
      JobMetrics metrics,
      boolean changed,
      Map<String, String> explanation,
      List<String> warnings) {
    public String columnRegion(int column) {
      return changed ? ResultColumns.renumbered(column) : JobPlan.columnRegion(column);
    }
  }

  private final Coordinator coordinator;
  private final ThreadPool pool;
  private final Progress progress;
  private final CancellationToken cancellation;
  private final TimelineRecorder recorder;

  /**
   * Creates a driver. It uses {@code pool} only while no worker is running, so the two may share
   * it.
   */
  public JobDriver(
      Coordinator coordinator,
      ThreadPool pool,
      Progress progress,
      CancellationToken cancellation,
      TimelineRecorder recorder) {
    this.recorder = recorder;
    this.coordinator = coordinator;
    this.pool = pool;
    this.progress = progress;
    this.cancellation = cancellation;
  }

  /** Frees the regions that a job needed only while it ran. */
  public static void tidy(Namespace job) {
    job.releaseAll(owner -> owner.startsWith(JobPlan.RUN_OWNER));
  }

  /**
   * Runs a job in a namespace. It frees nothing at the end, because another master may still have
   * to resume from the last commit.
   */
  public Finished run(JobSpec job, StoredGraph graph, Namespace namespace) {
    long start = System.nanoTime();
    long prepared = graph.layouts().buildNanos();
    check(job, graph);
    WorkerSet members = coordinator.members();
    ProgramInstance hook = new ProgramInstance(job.program());
    Map<String, String> parameters = JobValidator.resolve(job, hook.parameters(), graph);
    MutableTopology topology = new MutableTopology(graph);
    Cursor cursor = new Cursor(StepPreparer.factsOf(topology));
    List<ColumnSpec> columns = columnSpecs(hook.attach(parameters, cursor).columns(), job);
    int last = parameters.containsKey(JobValidator.ITERATIONS) ? -1 : job.iterations().orElse(-1);
    Optional<Commit> commit = coordinator.lastCommit();
    boolean recovers = coordinator.recovers();
    ExecutionPlanner planner = plan(job, hook, graph, last >= 0, members);
    JobPartitioning partitioning =
        new JobPartitioning(job, graph, planner.strategy(), members, recovers, commit);
    JobPlan plan =
        new JobPlan(
            job.program().getName(),
            parameters,
            partitioning.partitions(),
            planner.strategy(),
            job.limits().mailBytes(),
            job.save(),
            recovers);
    var program =
        new SuperstepSequencer(
            hook, cursor, last, plan.versioned(), plan.strategy().cutsVertices());
    ResultColumns results = new ResultColumns(namespace, columns, topology);
    try (var properties = new JobProperties(namespace, topology, plan, hook.fields(), columns)) {
      properties.lease();
      StepPreparer preparer = new StepPreparer(namespace, topology, cursor, results, properties);
      MasterStateMachine machine =
          new MasterStateMachine(
              program, partitioning.assigner(), preparer, plan.versioned(), recorder);
      long placing = partitioning.placeEdges(namespace, cancellation);
      if (commit.isPresent()) {
        preparer.resume(commit.get().directive().step());
        machine.resume(commit.get());
      } else {
        properties.copyInputs();
        coordinator.announce(plan);
      }
      program.metrics().resume(start, coordinator.recoveries());
      machine.updateMembers(members);
      drive(machine, program.metrics(), namespace);
      properties.publish(machine.attempts());
      results.publish(pool, progress);
      program.metrics().addPreparation(graph.layouts().buildNanos() - prepared + placing);
      program.metrics().readClock();
      return new Finished(
          machine.attempts(),
          columns,
          program.metrics(),
          topology.isChanged(),
          planner.explain(program.metrics()),
          planner.warnings(program.metrics()));
    }
  }

  private ExecutionPlanner plan(
      JobSpec job, ProgramInstance hook, StoredGraph graph, boolean capped, WorkerSet members) {
    boolean onePartition = members.available().size() == 1 && job.layout().partitions() <= 1;
    return new ExecutionPlanner(
        job.layout().strategy(),
        hook.program(),
        graph,
        capped,
        coordinator.recovers(),
        onePartition);
  }

  private static void check(JobSpec job, StoredGraph graph) {
    JobValidator.check(job);
    if (graph.vertexCount() == 0) {
      throw new BadInputException("the graph has no vertices");
    }
  }

  private void drive(MasterStateMachine machine, JobMetrics metrics, Namespace namespace) {
    while (true) {
      cancellation.check();
      MasterStateMachine.Action action = machine.nextAction();
      if (action instanceof MasterStateMachine.Action.Post post) {
        progress.report(SUPERSTEP, metrics.supersteps(), 0);
        metrics.readClock();
        coordinator.post(post.directive(), machine::commit);
      } else if (action instanceof MasterStateMachine.Action.Fence fence) {
        coordinator.fence(fence.worker());
      } else if (action instanceof MasterStateMachine.Action.Release release) {
        namespace.releaseAll(release::covers);
      } else if (machine.hasEnded()) {
        return;
      } else {
        coordinator.await(machine.isStalled(), machine::updateMembers, machine::accept);
      }
    }
  }

  private static List<ColumnSpec> columnSpecs(List<ColumnSource> columns, JobSpec job) {
    List<String> names =
        Stream.concat(Stream.of("vertex"), columns.stream().map(ColumnSource::name)).toList();
    if (columns.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw new ProgramFailure(
          job.program().getSimpleName()
              + " must have at least one column, and no two headings alike, but has "
              + names);
    }
    return columns.stream().map(column -> new ColumnSpec(column.name(), column.kind())).toList();
  }
}
