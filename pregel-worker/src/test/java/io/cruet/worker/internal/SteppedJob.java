package io.cruet.worker.internal;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.protocol.internal.WorkerReport.Outcome;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.worker.internal.exchange.RowContents;
import io.cruet.worker.internal.state.ArrayPool;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Runs a {@link Wave} on one worker, a step at a time, in place of a master. */
public final class SteppedJob implements AutoCloseable {
  private final LocalGraph graph;
  private final Namespace namespace;
  private final ThreadPool pool;
  private final JobPlan plan;

  /** The last is the current one. Those before it stand for lost workers. */
  private final List<JobAssignment> assignments = new ArrayList<>();

  private List<PartitionAttempt> attempts = List.of();
  private List<Outcome> outcomes = List.of();
  private int superstep = -1;

  /** Initializes the vertices, in ranges that are cut at the given ids. */
  public SteppedJob(
      LocalGraph graph,
      Wave wave,
      ExecutionStrategy strategy,
      int threads,
      boolean versioned,
      int... cuts) {
    this.graph = graph;
    this.namespace = graph.newJobNamespace();
    this.pool = new ThreadPool(threads);
    this.plan =
        new JobPlan(
            Wave.Program.class.getName(),
            wave.parameters(),
            cuts.length + 1,
            strategy,
            1L << 30,
            "",
            versioned);
    reassign(cuts);
    run(Step.Kind.INITIALIZE);
  }

  /** Gives the vertices to a new worker, which has only what the last step left in the store. */
  public void reassign(int... cuts) {
    assignments.add(
        new JobAssignment(
            newHost(),
            namespace,
            plan,
            Wave.Program.class,
            graph.stored(),
            new CancellationToken()));
    attempts =
        IntStream.rangeClosed(0, cuts.length)
            .mapToObj(
                i -> {
                  int start = i == 0 ? 0 : cuts[i - 1];
                  int end = i == cuts.length ? graph.vertices() : cuts[i];
                  return new PartitionAttempt(i, new IdRange(start, end), "w", assignments.size());
                })
            .toList();
  }

  private WorkerHost newHost() {
    return new WorkerHost(pool, new ArrayPool(), Accelerators.NONE);
  }

  /** Returns a separate context for the same job, for a test that wires the parts itself. */
  public JobContext newContext() {
    return new JobContext(
        namespace, plan, Wave.Program.class, graph.stored(), newHost(), new CancellationToken());
  }

  /** Runs the next superstep. */
  public void step() {
    run(Step.Kind.COMPUTE);
  }

  private void run(Step.Kind kind) {
    JobAssignment assignment = assignments.get(assignments.size() - 1);
    assignment.keepOnly(attempts);
    assignment.begin(
        new Step(
            kind,
            superstep,
            0,
            0,
            0,
            superstep <= 0 ? Step.Wake.ALL : Step.Wake.NONE,
            AggregatorValues.NONE,
            rowRefs(),
            outcomes.stream().map(Outcome::version).filter(Objects::nonNull).toList(),
            null));
    outcomes = assignment.run(attempts);
    superstep++;
  }

  private List<RowRef> rowRefs() {
    return outcomes.stream().map(Outcome::row).filter(Objects::nonNull).toList();
  }

  /** Returns the rows that the last step wrote, in the order of their partitions. */
  public List<RowContents> rows() {
    return rowRefs().stream().map(row -> RowContents.read(namespace, row)).toList();
  }

  /** Returns the sum of the partitions' counts in the last step. */
  public long count(Counter counter) {
    return outcomes.stream().mapToLong(outcome -> outcome.counters().get(counter)).sum();
  }

  /** Returns how many messages the last step sent, before any were combined. */
  public long messages() {
    return outcomes.stream().mapToLong(Outcome::messages).sum();
  }

  /** Runs supersteps until one sends nothing, and returns the values by id. */
  public long[] finish() {
    while (superstep == 0 || messages() > 0) {
      step();
    }
    long[] values = new long[graph.vertices()];
    try (Region<long[]> column =
        namespace.allocate(
            JobPlan.columnRegion(0), ElementType.LONG, values.length, JobPlan.OUTPUT_OWNER)) {
      run(Step.Kind.PUBLISH);
      column.map().read(0, values, 0, values.length);
    }
    return values;
  }

  @Override
  public void close() {
    assignments.forEach(JobAssignment::close);
    pool.close();
  }
}
