package io.cruet.master.internal.plan;

import io.cruet.api.PartitionView;
import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.vertexcut.EdgePartition;
import io.cruet.graph.internal.storage.vertexcut.PartitionShares;
import io.cruet.graph.internal.storage.vertexcut.PlacementStrategy;
import io.cruet.master.internal.balance.BalanceWeights;
import io.cruet.master.internal.balance.PartitionAssigner;
import io.cruet.master.internal.balance.RangeWeigher;
import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.master.internal.barrier.Commit;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.store.Namespace;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How a job is spread over the workers: its ranges, and its vertex cut if it has one. */
public final class JobPartitioning {
  /**
   * With several ranges per worker, a lost worker's load can be spread over the others at once, and
   * a shift moves only a small part of each worker's state.
   */
  private static final int MAX_RANGES_EACH = 4;

  /**
   * Every range adds overhead to each superstep, so a range with fewer edges is not worth having.
   */
  private static final long MIN_RANGE_EDGES = 1 << 22;

  private final StoredGraph graph;
  private final WorkerSet members;
  private final PartitionAssigner assigner;
  private final int partitions;

  /**
   * Chooses the partitioning. A job with a vertex cut that resumes from a commit keeps the commit's
   * number of partitions.
   */
  public JobPartitioning(
      JobSpec job,
      StoredGraph graph,
      ExecutionStrategy strategy,
      WorkerSet members,
      boolean recovers,
      Optional<Commit> commit) {
    int workers = members.available().size();
    int asked = job.layout().partitions();
    if (strategy.cutsVertices()) {
      int parts = asked > 0 ? asked : Math.min(PartitionShares.MAX_PARTS, Math.max(1, workers));
      asked = commit.map(last -> last.directive().attempts().size() - 1).orElse(parts);
    }
    boolean several = recovers && !strategy.insistsOn(ExecutionStrategy.Technique.LOCAL_ROUNDS);
    int rangesEach =
        several
            ? (int)
                Math.max(
                    1,
                    Math.min(
                        MAX_RANGES_EACH,
                        graph.header().arcs() / Math.max(1, workers) / MIN_RANGE_EDGES))
            : 1;
    // Under a vertex cut a range's work is its vertices.
    BalanceWeights balance =
        strategy.cutsVertices() && job.layout().balance().equals(BalanceWeights.DEFAULT)
            ? new BalanceWeights(1, 0, 0)
            : job.layout().balance();
    this.graph = graph;
    this.members = members;
    this.assigner =
        new PartitionAssigner(
            RangeWeigher.of(graph, balance), asked, rangesEach, hasHooks(job), strategy);
    this.partitions = assigner.rangesFor(workers);
  }

  private static boolean hasHooks(JobSpec job) {
    return Stream.of(job.program().getMethods())
        .anyMatch(
            method ->
                List.of(method.getParameterTypes()).equals(List.of(PartitionView.class))
                    && method.getDeclaringClass() != VertexProgram.class);
  }

  public PartitionAssigner assigner() {
    return assigner;
  }

  /** Returns how many ranges there are at the start. */
  public int partitions() {
    return partitions;
  }

  /**
   * Builds and stores the vertex cut, if the job needs one that is not stored yet, and returns the
   * nanoseconds that took. Each partition's share of the edges matches its range's share of the
   * weight.
   */
  public long placeEdges(Namespace job, CancellationToken cancellation) {
    if (!assigner.strategy().cutsVertices()) {
      return 0;
    }
    long start = System.nanoTime() - graph.layouts().buildNanos();
    List<PartitionAttempt> attempts = assigner.assign(List.of(), members, 0);
    List<Double> shares =
        IntStream.range(0, partitions)
            .mapToObj(
                part ->
                    attempts.isEmpty() ? 1 : Math.max(1e-6, assigner.shareOf(attempts.get(part))))
            .toList();
    EdgePartition.store(
        graph,
        PlacementStrategy.valueOf(assigner.strategy().partitioner()),
        new PartitionShares(shares),
        job,
        JobPlan.RUN_OWNER + ".placement",
        cancellation::check);
    return System.nanoTime() - graph.layouts().buildNanos() - start;
  }
}
