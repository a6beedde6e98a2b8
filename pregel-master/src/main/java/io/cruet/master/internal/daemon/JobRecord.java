package io.cruet.master.internal.daemon;

import io.cruet.graph.BadInputException;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.JobSpec;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.cluster.Messages;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * A submitted job, as ZooKeeper holds it.
 *
 * @param changedMillis when it entered its state
 * @param superstep how far it has come; it is brought up to date about once a second
 */
public record JobRecord(
    Request request,
    State state,
    long changedMillis,
    int superstep,
    JobDriver.@Nullable Finished finished,
    @Nullable Failure failure) {
  /** Where a job stands. */
  public enum State {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }

  /**
   * What a client asks for. The program's code is in the job's namespace.
   *
   * @param graphLabel what to call the graph in listings
   * @param attendant the hold on the job's namespace of a client that waits for it, or empty; if
   *     that goes, so does the job
   */
  public record Request(
      String namespace,
      String graph,
      String graphLabel,
      String program,
      Settings settings,
      String attendant) {}

  /** A {@link JobSpec} without its class. */
  public record Settings(
      Map<String, String> parameters,
      OptionalInt iterations,
      JobSpec.Layout layout,
      JobSpec.Limits limits,
      String save) {}

  /** Why a job has no result, and whether its submitter's input was at fault. */
  public record Failure(String message, String trace, boolean badInput) {}

  static JobRecord of(Request request, State state, int superstep) {
    return new JobRecord(request, state, System.currentTimeMillis(), superstep, null, null);
  }

  JobRecord done(JobDriver.Finished result) {
    return new JobRecord(
        request, State.DONE, System.currentTimeMillis(), result.tally().supersteps(), result, null);
  }

  JobRecord failed(Throwable cause) {
    return new JobRecord(
        request,
        cause instanceof CancellationException ? State.CANCELLED : State.FAILED,
        System.currentTimeMillis(),
        superstep,
        null,
        new Failure(
            (cause instanceof OutOfMemoryError ? "the master failed: " : "")
                + Messages.textOf(cause),
            ProgramFailure.traceOf(cause),
            cause instanceof BadInputException));
  }

  public boolean hasEnded() {
    return state != State.QUEUED && state != State.RUNNING;
  }
}
