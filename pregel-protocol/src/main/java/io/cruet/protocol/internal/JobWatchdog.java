package io.cruet.protocol.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Runs a job on its own thread, so that the caller can return even if the vertex program never
 * does.
 */
public final class JobWatchdog {
  /** How long a cancelled job has to stop. A thread that takes longer is abandoned. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private JobWatchdog() {}

  /**
   * Runs a job and returns its result. The job is cancelled if the caller is interrupted or the
   * timeout passes. A timeout of zero means no limit.
   *
   * @param abandon is called if the job has been cancelled, for any reason, and its threads do not
   *     stop
   */
  public static <T> T run(
      Supplier<T> job, CancellationToken cancellation, Duration timeout, Runnable abandon) {
    return run(job, cancellation, timeout, Duration.ZERO, abandon);
  }

  /** Runs a job that has already used {@code spent} of its timeout, and returns its result. */
  public static <T> T run(
      Supplier<T> job,
      CancellationToken cancellation,
      Duration timeout,
      Duration spent,
      Runnable abandon) {
    CompletableFuture<T> outcome = new CompletableFuture<>();
    Thread thread =
        new Thread(
            () -> {
              try {
                outcome.complete(job.get());
              } catch (RuntimeException | Error e) {
                outcome.completeExceptionally(new CompletionException(e));
              }
            },
            "cruet-job");
    thread.setDaemon(true);
    thread.start();
    boolean interrupted = false;
    try {
      await(
          CompletableFuture.anyOf(outcome, cancellation.requested()),
          timeout.isZero() ? Long.MAX_VALUE : timeout.minus(spent).toNanos());
    } catch (InterruptedException e) {
      interrupted = true;
      cancellation.request(new CancellationException("the job was cancelled"));
    } catch (TimeoutException e) {
      cancellation.request(ProgramFailure.timedOut(timeout));
    }
    try {
      return await(outcome, GRACE.toNanos());
    } catch (InterruptedException | TimeoutException e) {
      interrupted |= e instanceof InterruptedException;
      abandon.run();
      thread.interrupt();
      throw cancellation.reason().orElseThrow();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static <T> T await(Future<T> task, long nanos)
      throws InterruptedException, TimeoutException {
    try {
      return task.get(nanos, TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    }
  }
}
