package io.cruet.master.internal.balance;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The workers at one moment. One that has gone never comes back under the same name.
 *
 * @param leaving those that have asked to be relieved at the next barrier
 * @param capacities how fast each is beside the others
 */
public record WorkerSet(List<String> present, Set<String> leaving, Map<String, Double> capacities) {
  public WorkerSet(List<String> present, Set<String> leaving) {
    this(present, leaving, Map.of());
  }

  public double capacityOf(String worker) {
    return capacities.getOrDefault(worker, 1.0);
  }

  /** Returns those that can be given work. */
  public List<String> available() {
    return leaving.isEmpty()
        ? present
        : present.stream().filter(worker -> !leaving.contains(worker)).toList();
  }
}
