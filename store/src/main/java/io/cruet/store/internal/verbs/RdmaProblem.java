package io.cruet.store.internal.verbs;

import java.util.Optional;

/** A reason why RDMA cannot work, with advice on fixing it. */
public record RdmaProblem(String cause, String remedy) {
  /**
   * Returns the first problem that keeps this process from using RDMA with that much registered
   * memory.
   */
  public static Optional<RdmaProblem> find(long bytes) {
    return new RdmaDevices()
        .problem()
        .or(DisniLibrary::problem)
        .or(() -> MemoryLockLimit.problem(bytes));
  }

  @Override
  public String toString() {
    return cause + "; " + remedy;
  }
}
