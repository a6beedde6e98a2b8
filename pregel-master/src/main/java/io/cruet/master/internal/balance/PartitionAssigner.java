package io.cruet.master.internal.balance;

import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Splits the vertex ids into ranges and assigns them to workers. Each worker gets consecutive
 * ranges. The last worker also gets the annex, the partition for vertices that the job adds.
 *
 * @param partitions the required number of ranges, or 0 for {@code rangesEach} ranges per worker
 * @param rigid whether the boundaries must never move, because the program's partition hooks can
 *     see them
 */
public record PartitionAssigner(
    RangeWeigher weigher,
    int partitions,
    int rangesEach,
    boolean rigid,
    ExecutionStrategy strategy) {
  /** A boundary is not moved by less than this fraction of an equal share. */
  private static final double LEAST_MOVE = 0.01;

  /**
   * Returns the assignment for a new step. A partition whose range and worker are unchanged keeps
   * its attempt. If no worker is available, all partitions are left unassigned.
   */
  public List<PartitionAttempt> assign(
      List<PartitionAttempt> before, WorkerSet members, long directive) {
    List<String> available = members.available();
    if (available.isEmpty()) {
      return before.stream().map(attempt -> attempt.givenTo("", directive)).toList();
    }
    boolean fixed = rigid && !before.isEmpty();
    int ranges = fixed ? before.size() - 1 : rangesFor(available.size());
    int size = Math.min(ranges, available.size());
    Set<String> assignees = new LinkedHashSet<>();
    boolean whole = before.size() == ranges + 1;
    String previous = "";
    for (PartitionAttempt attempt : before) {
      boolean stays = available.contains(attempt.worker());
      boolean first = stays && !attempt.isAnnex() && assignees.add(attempt.worker());
      whole &= stays && (first || attempt.worker().equals(previous));
      previous = attempt.worker();
    }
    if (whole && assignees.size() == size) {
      return before;
    }
    assignees.addAll(available);
    Map<String, Double> shares = new LinkedHashMap<>();
    assignees.stream()
        .limit(size)
        .forEach(
            worker ->
                shares.put(
                    worker,
                    strategy.allows(ExecutionStrategy.Technique.CAPACITY)
                        ? members.capacityOf(worker)
                        : 1));
    return fixed ? shift(before, shares, directive) : cut(before, ranges, shares, directive);
  }

  public int rangesFor(int workers) {
    return partitions > 0
        ? partitions
        : Math.min(JobPlan.MAX_PARTITIONS, workers * (workers > 1 ? rangesEach : 1));
  }

  /**
   * Gives the workers about equally many ranges, each of a weight in proportion to its worker's
   * capacity.
   */
  private List<PartitionAttempt> cut(
      List<PartitionAttempt> before, int ranges, Map<String, Double> capacities, long directive) {
    int[] firstRanges = new int[capacities.size() + 1];
    Arrays.setAll(
        firstRanges, worker -> (ranges * worker + capacities.size() - 1) / capacities.size());
    Map<String, Double> shares = new LinkedHashMap<>();
    capacities.forEach(
        (worker, capacity) ->
            shares.put(
                worker, capacity * (firstRanges[shares.size() + 1] - firstRanges[shares.size()])));
    double[] totals = totalsOf(shares);
    int[] cuts = new int[ranges + 1];
    for (int worker = 0; worker < shares.size(); worker++) {
      int count = firstRanges[worker + 1] - firstRanges[worker];
      for (int i = 0; i < count; i++) {
        cuts[firstRanges[worker] + i] =
            weigher.idAt(totals[worker] + (totals[worker + 1] - totals[worker]) * i / count);
      }
    }
    cuts[0] = 0;
    cuts[ranges] = weigher.vertices();
    return attemptsFor(before, cuts, firstRanges, shares.keySet(), directive);
  }

  /**
   * Gives the workers new shares, in the map's order, moving as little as possible. Whole ranges
   * pass to a neighbouring worker, and then the nearest boundary moves to where the two shares
   * should meet.
   */
  public List<PartitionAttempt> shift(
      List<PartitionAttempt> before, Map<String, Double> shares, long directive) {
    int ranges = before.size() - 1;
    int[] cuts = before.stream().mapToInt(attempt -> attempt.range().start()).toArray();
    double[] totals = totalsOf(shares);
    int[] firstRanges = new int[totals.length];
    firstRanges[shares.size()] = ranges;
    for (int worker = 1; worker < shares.size(); worker++) {
      double goal = totals[worker];
      int nearest = firstRanges[worker - 1] + 1;
      while (nearest < ranges - (shares.size() - worker)
          && goal - weigher.shareBelow(cuts[nearest])
              > weigher.shareBelow(cuts[nearest + 1]) - goal) {
        nearest++;
      }
      firstRanges[worker] = nearest;
      if (!rigid
          && Math.abs(weigher.shareBelow(cuts[nearest]) - goal) > LEAST_MOVE / shares.size()) {
        int id = weigher.idAt(goal);
        for (int i = 1; i < ranges; i++) {
          cuts[i] = i < nearest ? Math.min(cuts[i], id) : i == nearest ? id : Math.max(cuts[i], id);
        }
      }
    }
    return attemptsFor(before, cuts, firstRanges, shares.keySet(), directive);
  }

  private static double[] totalsOf(Map<String, Double> shares) {
    double sum = shares.values().stream().mapToDouble(share -> share).sum();
    double[] totals = new double[shares.size() + 1];
    int worker = 0;
    for (double share : shares.values()) {
      totals[worker + 1] = totals[worker] + share / sum;
      worker++;
    }
    return totals;
  }

  private static List<PartitionAttempt> attemptsFor(
      List<PartitionAttempt> before,
      int[] cuts,
      int[] firstRanges,
      Set<String> assignees,
      long directive) {
    List<String> workers = List.copyOf(assignees);
    List<PartitionAttempt> attempts = new ArrayList<>();
    for (int i = 0, worker = 0; i < cuts.length; i++) {
      worker += worker + 1 < workers.size() && i == firstRanges[worker + 1] ? 1 : 0;
      IdRange range =
          i + 1 < cuts.length
              ? new IdRange(cuts[i], cuts[i + 1])
              : PartitionAttempt.annexAfter(cuts[i]);
      boolean same =
          i < before.size()
              && before.get(i).range().equals(range)
              && before.get(i).worker().equals(workers.get(worker));
      attempts.add(
          same ? before.get(i) : new PartitionAttempt(i, range, workers.get(worker), directive));
    }
    return attempts;
  }

  /** Returns each worker's share of the weight, in the order of their ranges. */
  public Map<String, Double> sharesOf(List<PartitionAttempt> attempts) {
    Map<String, Double> shares = new LinkedHashMap<>();
    attempts.stream()
        .filter(attempt -> !attempt.isAnnex())
        .forEach(attempt -> shares.merge(attempt.worker(), shareOf(attempt), Double::sum));
    return shares;
  }

  public double shareOf(PartitionAttempt attempt) {
    return weigher.shareBelow(attempt.range().end()) - weigher.shareBelow(attempt.range().start());
  }

  /**
   * Returns the worker that should take over a partition in the middle of a step, or an empty
   * string if none is available.
   */
  public static String leastBusy(List<PartitionAttempt> attempts, WorkerSet members) {
    return members.available().stream()
        .min(
            Comparator.comparingDouble(
                worker ->
                    (1
                            + attempts.stream()
                                .filter(
                                    attempt ->
                                        !attempt.isAnnex() && attempt.worker().equals(worker))
                                .count())
                        / members.capacityOf(worker)))
        .orElse("");
  }
}
