package io.cruet.protocol.internal;

import java.util.HashMap;
import java.util.Map;

/**
 * How a job is executed. A submitted job has the user's choices, and the {@link JobPlan} has them
 * together with those that the master made.
 *
 * @param switches the techniques that are forced on or off; workers use any other technique where
 *     it helps
 * @param partitioner the name of the strategy that assigns edges to partitions
 */
public record ExecutionStrategy(
    Delivery delivery,
    Layout layout,
    Map<Technique, Boolean> switches,
    String partitioner,
    AcceleratorConfig devices) {
  public static final ExecutionStrategy AUTO =
      new ExecutionStrategy(Delivery.AUTO, Layout.AUTO, Map.of(), "RANGES", AcceleratorConfig.NONE);

  /** Whether broadcasts are pushed or pulled. Vertices receive the same messages either way. */
  public enum Delivery {
    AUTO,
    PUSH,
    PULL
  }

  /** The data structure that holds the edges along which broadcasts travel. */
  public enum Layout {
    AUTO,
    EDGES,
    ADJACENCY,
    GRID
  }

  /** The optimizations that can be switched. The client's {@code Technique} enum describes each. */
  public enum Technique {
    EARLY_EXIT,
    SPARSE_INDEX,
    NUMA,
    START_LATE,
    FINISH_EARLY,
    CHANGES_ONLY,
    LOCAL_ROUNDS,
    SHORTCUT,
    FRESH_LOOPS,
    CAPACITY,
    SHIFTING,
    PIPELINE,
    DEVICE_CACHE,
    SHARING
  }

  /** Returns whether a technique is on. One that has not been set counts as on. */
  public boolean allows(Technique technique) {
    return switches.getOrDefault(technique, true);
  }

  /** Returns whether a technique is on. One that has not been set counts as off. */
  public boolean insistsOn(Technique technique) {
    return switches.getOrDefault(technique, false);
  }

  public ExecutionStrategy with(Technique technique, boolean on) {
    Map<Technique, Boolean> changed = new HashMap<>(switches);
    changed.put(technique, on);
    return new ExecutionStrategy(delivery, layout, changed, partitioner, devices);
  }

  public ExecutionStrategy with(Delivery other) {
    return new ExecutionStrategy(other, layout, switches, partitioner, devices);
  }

  public ExecutionStrategy with(Layout other) {
    return new ExecutionStrategy(delivery, other, switches, partitioner, devices);
  }

  public ExecutionStrategy withPartitioner(String other) {
    return new ExecutionStrategy(delivery, layout, switches, other, devices);
  }

  public ExecutionStrategy with(AcceleratorConfig other) {
    return new ExecutionStrategy(delivery, layout, switches, partitioner, other);
  }

  /** Returns whether the job uses a vertex cut, which partitions edges separately from vertices. */
  public boolean cutsVertices() {
    return !partitioner.equals(AUTO.partitioner);
  }
}
