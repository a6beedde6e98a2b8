package io.cruet.master.internal.balance;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A snapshot of the cluster's workers. A worker that has left never rejoins under the same name.
 *
 * @param leaving the workers that have asked to hand over their partitions at the next barrier
 * @param capacities each worker's speed relative to the others
 */
public record WorkerSet(List<String> present, Set<String> leaving, Map<String, Double> capacities) {
  public WorkerSet(List<String> present, Set<String> leaving) {
    this(present, leaving, Map.of());
  }

  public double capacityOf(String worker) {
    return capacities.getOrDefault(worker, 1.0);
  }

  /** Returns the workers that can be given partitions. */
  public List<String> available() {
    return leaving.isEmpty()
        ? present
        : present.stream().filter(worker -> !leaving.contains(worker)).toList();
  }
}
