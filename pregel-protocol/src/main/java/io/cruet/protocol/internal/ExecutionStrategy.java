package io.cruet.protocol.internal;

import java.util.HashMap;
import java.util.Map;

/**
 * How a job's work is to be done. A job brings the user's wishes, and its plan has them with all
 * that the master can settle.
 *
 * @param switches the techniques that are on or off for good. Workers use any other where it suits
 * @param partitioner the name of the strategy that places the edges
 */
public record ExecutionStrategy(
    Delivery delivery,
    Layout layout,
    Map<Technique, Boolean> switches,
    String partitioner,
    AcceleratorConfig devices) {
  public static final ExecutionStrategy AUTO =
      new ExecutionStrategy(Delivery.AUTO, Layout.AUTO, Map.of(), "RANGES", AcceleratorConfig.NONE);

  /** How broadcasts travel. The mail that arrives is the same. */
  public enum Delivery {
    AUTO,
    PUSH,
    PULL
  }

  /** The form of the edges that they travel over. */
  public enum Layout {
    AUTO,
    EDGES,
    ADJACENCY,
    GRID
  }

  /** The ways to save work. The client's enum of that name describes them. */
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

  public boolean allows(Technique technique) {
    return switches.getOrDefault(technique, true);
  }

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

  /** Returns whether edges are placed apart from their vertices. */
  public boolean cutsVertices() {
    return !partitioner.equals(AUTO.partitioner);
  }
}
