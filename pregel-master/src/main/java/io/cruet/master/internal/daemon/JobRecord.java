package io.cruet.master.internal.daemon;

import io.cruet.graph.BadInputException;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * A submitted job, as stored in ZooKeeper.
 *
 * @param changedMillis when the record was last written, which is the end time of a job that has
 *     ended
 * @param superstep the superstep that the job has reached, updated about once a second
 * @param waitingFor what the job is waiting for, such as "a worker", or an empty string
 */
public record JobRecord(
    Request request,
    State state,
    long changedMillis,
    int superstep,
    String waitingFor,
    Timeline timeline,
    JobDriver.@Nullable Finished finished,
    @Nullable Failure failure) {
  /** The stages of a job's life. */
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
   * @param key the job's original namespace, which still identifies it after it is relocated
   * @param graphLabel what to call the graph in listings
   * @param graphIdentity finds the graph again after it has been reloaded from disk; empty if the
   *     graph has no name
   */
  public record Request(
      String key,
      String namespace,
      String graph,
      String graphLabel,
      String graphIdentity,
      String program,
      Settings settings) {
    public String codeBundle() {
      return key + "-code";
    }

    String stateBundle() {
      return key + "-state";
    }

    Request movedTo(String newNamespace, String newGraph) {
      return new Request(key, newNamespace, newGraph, graphLabel, graphIdentity, program, settings);
    }
  }

  /** A {@link JobSpec} without its program class. */
  public record Settings(
      Map<String, String> parameters,
      OptionalInt iterations,
      JobSpec.Layout layout,
      JobSpec.Limits limits,
      String save) {}

  /** Why a job has no result, and whether its submitter's input was at fault. */
  public record Failure(String message, String trace, boolean badInput) {}

  static JobRecord queued(Request request) {
    return new JobRecord(
        request, State.QUEUED, System.currentTimeMillis(), 0, "", Timeline.EMPTY, null, null);
  }

  static JobRecord running(Request request, int superstep, String waitingFor, Timeline timeline) {
    return new JobRecord(
        request,
        State.RUNNING,
        System.currentTimeMillis(),
        superstep,
        waitingFor,
        timeline,
        null,
        null);
  }

  JobRecord with(Timeline longer) {
    return new JobRecord(
        request, state, changedMillis, superstep, waitingFor, longer, finished, failure);
  }

  JobRecord done(JobDriver.Finished result) {
    return new JobRecord(
        request,
        State.DONE,
        System.currentTimeMillis(),
        result.metrics().supersteps(),
        "",
        timeline,
        result,
        null);
  }

  JobRecord failed(Throwable cause) {
    return new JobRecord(
        request,
        cause instanceof CancellationException ? State.CANCELLED : State.FAILED,
        System.currentTimeMillis(),
        superstep,
        "",
        timeline,
        null,
        new Failure(
            (cause instanceof OutOfMemoryError ? "the master failed: " : "")
                + ProtocolCodec.textOf(cause),
            ProgramFailure.traceOf(cause),
            cause instanceof BadInputException));
  }

  public boolean hasEnded() {
    return state != State.QUEUED && state != State.RUNNING;
  }
}
