package io.cruet.protocol.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * Keeps a job's {@link Timeline} as it runs. However long the job, that stays small: when it is
 * full, its stretches are joined in pairs. It is safe for any number of threads.
 */
public final class TimelineRecorder {
  public static final int MAX_STRETCHES = 128;
  public static final int MAX_WORKERS = 32;
  private static final int MAX_EVENTS = 64;

  private final List<String> workers;
  private final List<Timeline.Interval> stretches;
  private final List<Timeline.Event> events;

  /** How many supersteps fill a stretch. */
  private int stride;

  // The superstep that is under way.
  private long startNanos = System.nanoTime();
  private final long[] busyNanos = new long[MAX_WORKERS];
  private final long[] fetchNanos = new long[MAX_WORKERS];

  /** What each worker has spent on in-edges so far. Here that counts as busy time. */
  private final long[] prepareNanos = new long[MAX_WORKERS];

  /** Goes on from what an earlier master had recorded. */
  public TimelineRecorder(Timeline earlier) {
    this.workers = new ArrayList<>(earlier.workers());
    this.stretches = new ArrayList<>(earlier.stretches());
    this.events = new ArrayList<>(earlier.events());
    this.stride = stretches.isEmpty() ? 1 : stretches.get(0).supersteps();
  }

  /** Starts the clock of a superstep that does not follow straight on another. */
  public synchronized void begin() {
    startNanos = System.nanoTime();
    Arrays.fill(busyNanos, 0);
    Arrays.fill(fetchNanos, 0);
  }

  /** Adds a worker's part in the superstep that is under way. */
  public synchronized void add(WorkerReport.Done report) {
    if (workers.size() < MAX_WORKERS && !workers.contains(report.worker())) {
      workers.add(report.worker());
    }
    int worker = workers.indexOf(report.worker());
    if (worker >= 0) {
      long busy = report.busyNanos() + Math.max(0, report.prepareNanos() - prepareNanos[worker]);
      prepareNanos[worker] = report.prepareNanos();
      busyNanos[worker] += busy;
      fetchNanos[worker] += Math.min(busy, report.fetchNanos());
    }
  }

  /** Ends a superstep, and begins the next. */
  public synchronized void end(int superstep, Collection<WorkerReport.Outcome> outcomes) {
    long active = 0;
    long messages = 0;
    int pulled = 0;
    for (WorkerReport.Outcome outcome : outcomes) {
      active +=
          outcome.counters().get(WorkCounters.Counter.VERTICES_RUN)
              + outcome.counters().get(WorkCounters.Counter.DEVICE_VERTICES);
      messages += outcome.messages();
      pulled |= Long.signum(outcome.counters().get(WorkCounters.Counter.PULLED_STEPS));
    }
    append(
        new Timeline.Interval(
            superstep,
            1,
            pulled,
            active,
            messages,
            (System.nanoTime() - startNanos) / 1000,
            micros(busyNanos),
            micros(fetchNanos)));
    begin();
  }

  private long[] micros(long[] nanos) {
    long[] micros = new long[workers.size()];
    for (int worker = 0; worker < micros.length; worker++) {
      micros[worker] = nanos[worker] / 1000;
    }
    return micros;
  }

  private void append(Timeline.Interval step) {
    int last = stretches.size() - 1;
    if (last >= 0 && stretches.get(last).supersteps() < stride) {
      stretches.set(last, stretches.get(last).then(step));
      return;
    }
    if (stretches.size() == MAX_STRETCHES) {
      for (int i = 0; i < MAX_STRETCHES / 2; i++) {
        stretches.set(i, stretches.get(i).then(stretches.remove(i + 1)));
      }
      stride *= 2;
    }
    stretches.add(step);
  }

  /** Notes an event in the superstep that is under way. Of very many, the oldest are forgotten. */
  public synchronized void note(Timeline.Kind kind, String text) {
    if (events.size() == MAX_EVENTS) {
      events.remove(0);
    }
    Timeline now = timeline();
    events.add(new Timeline.Event(kind, now.supersteps(), now.micros(), text));
  }

  public synchronized Timeline timeline() {
    return new Timeline(List.copyOf(workers), List.copyOf(stretches), List.copyOf(events));
  }
}
