package io.cruet.worker.internal.objects;

import io.cruet.protocol.internal.ProgramFailure;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Limits the bytes of the messages that a partition sends in one superstep, so that a job fails
 * with a clear error before it runs out of memory. Many threads may charge it at once.
 */
public final class MessageBudget {
  /** The default is a sixth of the heap, as sender, store and receiver each hold a copy. */
  private static final int HEAP_SHARE = 6;

  private final String program;
  private final AtomicLong used = new AtomicLong();
  private long limit;
  private int superstep;

  /** Makes a budget of that many bytes, or the default one if that is 0. */
  public MessageBudget(String program, long bytes) {
    this.program = program;
    this.limit = bytes > 0 ? bytes : Runtime.getRuntime().maxMemory() / HEAP_SHARE;
  }

  /** Starts counting from zero, for the superstep with that number. */
  public void start(int number) {
    superstep = number;
    used.set(0);
  }

  /** Removes the limit, which does not apply to the objects of the job's result. */
  public void lift() {
    limit = Long.MAX_VALUE;
  }

  public long limit() {
    return limit;
  }

  /** Counts more bytes, and throws a {@link ProgramFailure} if the total is over the limit. */
  public void charge(long bytes) {
    long total = used.addAndGet(bytes);
    if (total > limit) {
      throw new ProgramFailure(
          String.format(
              Locale.ROOT,
              "%s sent more mail in superstep %d than its budget of %.1f MiB (%,d bytes so far);"
                  + " give it a combiner, send over several supersteps, or raise --mail-budget",
              program,
              superstep,
              limit / 1048576.0,
              total));
    }
  }
}
