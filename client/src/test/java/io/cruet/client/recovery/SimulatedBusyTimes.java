package io.cruet.client.recovery;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.WorkerReport;

/** Gives simulated workers busy times that follow from the seed, and with them the shifts. */
final class SimulatedBusyTimes {
  private SimulatedBusyTimes() {}

  static WorkerReport timed(WorkerReport made, Directive directive, long nanosAVertex) {
    long vertices =
        directive.attempts().stream()
            .filter(attempt -> !attempt.isAnnex() && attempt.worker().equals(made.worker()))
            .mapToLong(attempt -> attempt.range().size())
            .sum();
    return made instanceof WorkerReport.Done done
        ? new WorkerReport.Done(
            done.worker(), done.superstep(), done.outcomes(), 0, nanosAVertex * vertices, 0)
        : made;
  }
}
