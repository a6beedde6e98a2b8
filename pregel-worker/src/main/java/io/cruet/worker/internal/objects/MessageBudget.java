package io.cruet.worker.internal.objects;

import io.cruet.protocol.internal.ProgramFailure;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Holds the mail that a partition sends in one superstep to a size. Threads charge it a bin or a
 * page at a time.
 */
public final class MessageBudget {
  /** Mail is held about three times over: by its sender, in the store and by its receiver. */
  private static final int HEAP_SHARE = 6;

  private final String program;
  private final AtomicLong used = new AtomicLong();
  private long limit;
  private int superstep;

  /** Makes a budget of that many bytes, or for 0 a share of the heap. */
  public MessageBudget(String program, long bytes) {
    this.program = program;
    this.limit = bytes > 0 ? bytes : Runtime.getRuntime().maxMemory() / HEAP_SHARE;
  }

  public void start(int number) {
    superstep = number;
    used.set(0);
  }

  /** Ends the limit, as a result's objects are not mail. */
  public void lift() {
    limit = Long.MAX_VALUE;
  }

  public long limit() {
    return limit;
  }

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
