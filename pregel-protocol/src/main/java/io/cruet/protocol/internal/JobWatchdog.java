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
 * Runs a job on a thread of its own, so that its caller gets away even if the program never
 * returns.
 */
public final class JobWatchdog {
  /** How long a stopped job has to let go. A thread that takes longer is left to itself. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private JobWatchdog() {}

  /**
   * Returns what the job does. It is stopped at the timeout, unless that is zero, or if the caller
   * is interrupted.
   *
   * @param abandon is called if the job has been stopped, by whoever, and its threads stay busy
   */
  public static <T> T run(
      Supplier<T> job, CancellationToken cancellation, Duration timeout, Runnable abandon) {
    return run(job, cancellation, timeout, Duration.ZERO, abandon);
  }

  /** As that, for a job that has spent some of its time already. */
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
