package io.cruet.client;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Report;

/** Gives simulated workers busy times that follow from the seed, and with them the shifts. */
final class MadeUpTimes {
  private MadeUpTimes() {}

  static Report timed(Report made, Directive directive, long nanosAVertex) {
    long vertices =
        directive.seats().stream()
            .filter(seat -> !seat.isAnnex() && seat.worker().equals(made.worker()))
            .mapToLong(seat -> seat.range().size())
            .sum();
    return made instanceof Report.Done done
        ? new Report.Done(
            done.worker(), done.superstep(), done.outcomes(), 0, nanosAVertex * vertices, 0)
        : made;
  }
}
