package io.cruet.client;

import java.util.Optional;

/** The status of a job on a cluster. Only Cruet implements this; later releases may add methods. */
public interface JobStatus {
  /** The stages of a job's life. Later releases may add states. */
  enum State {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED;

    /** Returns whether a job in this state has yet to end. */
    public boolean isUnderWay() {
      return this == QUEUED || this == RUNNING;
    }
  }

  String id();

  State state();

  /** Returns the name of the program's class. */
  String program();

  /** Returns the name of the graph, or of its file. */
  String graph();

  /** Returns how many supersteps it has run, as of about a second ago. */
  int supersteps();

  /** Returns what a running job is waiting for, such as "a worker", if it is blocked. */
  Optional<String> waitingFor();

  /** Returns why it has no result, if it has failed or been cancelled. */
  Optional<String> failure();
}
