package io.cruet.store.internal.verbs;

import java.util.Optional;

/** Something that keeps RDMA from working, and how to mend it. */
public record RdmaProblem(String cause, String remedy) {
  /**
   * Returns the first thing that this process lacks to use RDMA with that much registered memory.
   */
  public static Optional<RdmaProblem> toRegistering(long bytes) {
    return new RdmaDevices()
        .problem()
        .or(DisniLibrary::problem)
        .or(() -> MemoryLockLimit.obstacle(bytes));
  }

  @Override
  public String toString() {
    return cause + "; " + remedy;
  }
}
