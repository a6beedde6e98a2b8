package io.cruet.worker.internal;

import io.cruet.api.internal.KernelSpec;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.worker.internal.compute.AcceleratorStep;

/**
 * A worker's access to its accelerator devices. It stays open from job to job, and one thread at a
 * time uses it.
 */
public interface Accelerators extends AutoCloseable {
  /** For a worker that has no accelerators. Opening it fails. */
  Accelerators NONE =
      (graph, strategy, kernel, doubles, rounds) -> {
        throw new ProgramFailure("a worker has no agent for accelerators");
      };

  /** One job's use of the devices. */
  interface Offload {
    /**
     * Runs all of a partition's active vertices, on devices and on the worker's threads. A device
     * that fails leaves its part to the threads.
     */
    void run(AcceleratorStep step);
  }

  /**
   * Gets the devices ready for a program, or throws with the reason why they cannot run it.
   *
   * @param doubles whether the program's values and messages are doubles
   * @param rounds whether it is monotone, and may run several rounds in a superstep
   */
  Offload open(
      StoredGraph graph,
      ExecutionStrategy strategy,
      KernelSpec kernel,
      boolean doubles,
      boolean rounds);

  @Override
  default void close() {}
}
