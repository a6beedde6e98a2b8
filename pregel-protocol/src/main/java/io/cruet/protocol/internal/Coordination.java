package io.cruet.protocol.internal;

import java.util.List;
import java.util.function.Consumer;

/** Carries directives to a job's workers and their reports back. */
public interface Coordination {
  List<String> workers();

  /**
   * Gives every worker the directive, and hands over their reports as they come, until all have.
   */
  void exchange(Directive directive, Consumer<Report> reports);
}
