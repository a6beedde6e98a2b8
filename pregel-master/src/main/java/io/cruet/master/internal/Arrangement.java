package io.cruet.master.internal;

import io.cruet.api.PartitionView;
import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.cut.EdgePart;
import io.cruet.graph.internal.cut.Shares;
import io.cruet.graph.internal.cut.Strategy;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Seat;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Tactics;
import io.cruet.store.Namespace;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How a job is spread over the workers: its ranges, and its vertex cut if it has one. */
final class Arrangement {
  /**
   * So many ranges let a lost worker's load spread at once, and make a shift disturb a small part
   * of each worker's state.
   */
  private static final int MAX_RANGES_EACH = 4;

  /** Each range costs every superstep a little, which a smaller one would not outweigh. */
  private static final long MIN_RANGE_EDGES = 1 << 22;

  private final StoredGraph graph;
  private final Members members;
  private final Seating seating;
  private final int partitions;

  /** Keeps, for a vertex cut, the number of parts in a commit that the job goes on from. */
  Arrangement(
      JobSpec job,
      StoredGraph graph,
      Tactics tactics,
      Members members,
      boolean recovers,
      Optional<Commit> commit) {
    int workers = members.available().size();
    int asked = job.layout().partitions();
    if (tactics.cutsVertices()) {
      int parts = asked > 0 ? asked : Math.min(Shares.MAX_PARTS, Math.max(1, workers));
      asked = commit.map(last -> last.directive().seats().size() - 1).orElse(parts);
    }
    boolean several = recovers && !tactics.insistsOn(Tactics.Technique.LOCAL_ROUNDS);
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
    Balance balance =
        tactics.cutsVertices() && job.layout().balance().equals(Balance.DEFAULT)
            ? new Balance(1, 0, 0)
            : job.layout().balance();
    this.graph = graph;
    this.members = members;
    this.seating = new Seating(Scale.of(graph, balance), asked, rangesEach, hasHooks(job), tactics);
    this.partitions = seating.rangesFor(workers);
  }

  private static boolean hasHooks(JobSpec job) {
    return Stream.of(job.program().getMethods())
        .anyMatch(
            method ->
                List.of(method.getParameterTypes()).equals(List.of(PartitionView.class))
                    && method.getDeclaringClass() != VertexProgram.class);
  }

  Seating seating() {
    return seating;
  }

  /** Returns how many ranges there are at the start. */
  int partitions() {
    return partitions;
  }

  /**
   * Stores the vertex cut, if the job has one and it is missing, and returns how long that took.
   * Each part has its range's share.
   */
  long placeEdges(Namespace job, Stop stop) {
    if (!seating.tactics().cutsVertices()) {
      return 0;
    }
    long start = System.nanoTime() - graph.layouts().buildNanos();
    List<Seat> seats = seating.deal(List.of(), members, 0);
    List<Double> shares =
        IntStream.range(0, partitions)
            .mapToObj(
                part -> seats.isEmpty() ? 1 : Math.max(1e-6, seating.shareOf(seats.get(part))))
            .toList();
    EdgePart.store(
        graph,
        Strategy.valueOf(seating.tactics().partitioner()),
        new Shares(shares),
        job,
        Plan.RUN_OWNER + ".placement",
        stop::check);
    return System.nanoTime() - graph.layouts().buildNanos() - start;
  }
}
