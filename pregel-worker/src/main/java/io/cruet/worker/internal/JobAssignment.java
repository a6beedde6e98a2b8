package io.cruet.worker.internal;

import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongVertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.KernelSpec;
import io.cruet.api.internal.Programs;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.recovery.StateReader;
import io.cruet.worker.internal.result.ResultWriter;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The partitions of one job that a worker runs, one after another, each with all its threads. */
public final class JobAssignment implements Worker.Assignment {
  private static final int MIN_ANNEX = 64;

  private final JobContext job;
  private final ComputeThreads threads;
  private final long preparedBefore;

  /**
   * The annex, which is the partition of added vertices, is here only once the job has added one.
   */
  private final Map<PartitionAttempt, Partition> partitions = new HashMap<>();

  private Step step = Step.FIRST;
  private boolean begun;
  private long openingNanos;
  private int ringStart;

  public JobAssignment(
      WorkerHost host,
      Namespace namespace,
      JobPlan plan,
      Class<? extends VertexProgram> program,
      StoredGraph graph,
      CancellationToken cancellation) {
    this.job = new JobContext(namespace, plan, program, graph, host, cancellation);
    this.threads = new ComputeThreads(job);
    this.preparedBefore = graph.layouts().buildNanos();
  }

  @Override
  public void keepOnly(List<PartitionAttempt> attempts) {
    ringStart = attempts.get(0).partition();
    partitions
        .entrySet()
        .removeIf(
            entry -> {
              boolean gone = !attempts.contains(entry.getKey());
              if (gone) {
                entry.getValue().close();
              }
              return gone;
            });
  }

  @Override
  public void begin(Step next) {
    step = next;
    threads.setTime(
        Math.max(0, step.number() - (step.kind() == Step.Kind.PUBLISH ? 1 : 0)),
        step.phase(),
        step.level(),
        step.totals());
    job.exchange().open(step, ringStart);
    job.catchUp(step.changes());
    int idLimit = job.topology().idLimit();
    job.messages().cover(idLimit);
    if (!begun && job.sharedFields().exist()) {
      step.versions().forEach(version -> StateReader.share(job, version));
    }
    if (!begun && job.plan().strategy().devices().wanted()) {
      openDevices();
    }
    begun = true;
    job.sharedFields().applyDeferred(idLimit);
    job.exchange().updateSharedFields(job.sharedFields(), idLimit);
    if (step.kind() == Step.Kind.PUBLISH) {
      job.budget().lift();
    }
  }

  @Override
  public List<WorkerReport.Outcome> run(List<PartitionAttempt> attempts) {
    if (step.kind() == Step.Kind.COMPUTE || step.kind() == Step.Kind.GATHER) {
      job.exchange()
          .prefetch(
              attempts.get(0).range().start(),
              Math.min(job.topology().idLimit(), attempts.get(attempts.size() - 1).range().end()));
    }
    List<WorkerReport.Outcome> outcomes = new ArrayList<>(attempts.size());
    try (ResultWriter writer = step.kind() == Step.Kind.PUBLISH ? new ResultWriter(job) : null) {
      for (PartitionAttempt attempt : attempts) {
        job.budget().start(step.number());
        Partition partition =
            attempt.isAnnex() ? annex(attempt) : partitions.computeIfAbsent(attempt, this::open);
        outcomes.add(
            partition == null
                ? WorkerReport.Outcome.quiet(attempt, AggregatorValues.NONE, null, null)
                : writer != null ? partition.publish(writer) : perform(partition));
      }
    }
    return outcomes;
  }

  /**
   * Devices that cannot run the program fail the job at its start. A worker that joins later only
   * warns, and runs on its threads.
   */
  private void openDevices() {
    long start = System.nanoTime();
    ExecutionStrategy strategy = job.plan().strategy();
    VertexProgram program = threads.programOf(0);
    KernelSpec kernel =
        ProgramFailure.guard(job.program(), "in kernel()", () -> Programs.kernel(program))
            .orElseThrow();
    try {
      job.offload =
          job.accelerators()
              .open(
                  job.graph(),
                  strategy,
                  kernel,
                  program instanceof DoubleVertex,
                  strategy.insistsOn(ExecutionStrategy.Technique.LOCAL_ROUNDS)
                      && toleratesDuplicates(program));
    } catch (ProgramFailure e) {
      if (step.kind() == Step.Kind.INITIALIZE) {
        throw e;
      }
      job.messages().counters().warn(String.valueOf(e.getMessage()));
    }
    openingNanos = System.nanoTime() - start;
  }

  /** Returns whether a message may arrive twice with no harm, as it can in rounds on a device. */
  private static boolean toleratesDuplicates(VertexProgram program) {
    Object combiner =
        program instanceof DoubleVertex doubles
            ? doubles.combiner()
            : ((LongVertex) program).combiner();
    return Arrays.asList(LongCombiner.MIN, LongCombiner.MAX, DoubleCombiner.MIN, DoubleCombiner.MAX)
        .contains(combiner);
  }

  private WorkerReport.Outcome perform(Partition partition) {
    return step.kind() == Step.Kind.INITIALIZE ? partition.initialize() : partition.step(step);
  }

  private Partition open(PartitionAttempt attempt) {
    Partition partition =
        new Partition(
            attempt,
            new VertexSpan(attempt.range().start(), attempt.range().end()),
            job,
            threads,
            null);
    partition.restore(step.versions());
    return partition;
  }

  /**
   * Returns the partition of all vertices that the job has added, or null if there are none. When
   * they outgrow it, it is replaced by one with room for twice as many.
   */
  private @Nullable Partition annex(PartitionAttempt attempt) {
    int start = attempt.range().start();
    int idLimit = job.topology().idLimit();
    if (idLimit == start) {
      return null;
    }
    Partition shorter = partitions.get(attempt);
    Partition annex = shorter;
    if (annex == null || annex.span().end() < idLimit) {
      int end =
          (int)
              Math.min(
                  GraphHeader.MAX_VERTICES, start + Math.max(MIN_ANNEX, 2L * (idLimit - start)));
      job.messages().cover(end);
      annex = new Partition(attempt, new VertexSpan(start, end), job, threads, shorter);
      partitions.put(attempt, annex);
    }
    if (shorter == null) {
      annex.restore(step.versions());
    }
    if (step.kind() != Step.Kind.GATHER) {
      annex.initializeAddedVertices();
    }
    return annex;
  }

  @Override
  public long prepareNanos() {
    return job.graph().layouts().buildNanos() - preparedBefore + openingNanos;
  }

  @Override
  public void close() {
    threads.unpin();
    partitions.values().forEach(Partition::close);
    job.exchange().close();
    job.inputs().close();
    // A read that is still in flight must not land in the next job's array.
    job.arrays().reclaim(!job.exchange().isLoading());
  }
}
