package io.cruet.protocol.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * Records a job's {@link Timeline} while the job runs. The timeline has a bounded size: when it is
 * full, neighbouring intervals are merged in pairs. This class is thread-safe.
 */
public final class TimelineRecorder {
  public static final int MAX_INTERVALS = 128;
  public static final int MAX_WORKERS = 32;
  private static final int MAX_EVENTS = 64;

  private final List<String> workers;
  private final List<Timeline.Interval> intervals;
  private final List<Timeline.Event> events;

  /** The number of supersteps in a full interval. */
  private int stride;

  // The start time and the per-worker times of the current superstep.
  private long startNanos = System.nanoTime();
  private final long[] busyNanos = new long[MAX_WORKERS];
  private final long[] fetchNanos = new long[MAX_WORKERS];

  /**
   * Each worker's total time spent building in-edges so far. The timeline counts it as busy time.
   */
  private final long[] prepareNanos = new long[MAX_WORKERS];

  /** Continues the timeline that an earlier master recorded. */
  public TimelineRecorder(Timeline earlier) {
    this.workers = new ArrayList<>(earlier.workers());
    this.intervals = new ArrayList<>(earlier.intervals());
    this.events = new ArrayList<>(earlier.events());
    this.stride = intervals.isEmpty() ? 1 : intervals.get(0).supersteps();
  }

  /** Restarts the clock, for a superstep that does not start as soon as another ends. */
  public synchronized void begin() {
    startNanos = System.nanoTime();
    Arrays.fill(busyNanos, 0);
    Arrays.fill(fetchNanos, 0);
  }

  /** Adds one worker's times to the current superstep. */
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
    int last = intervals.size() - 1;
    if (last >= 0 && intervals.get(last).supersteps() < stride) {
      intervals.set(last, intervals.get(last).then(step));
      return;
    }
    if (intervals.size() == MAX_INTERVALS) {
      for (int i = 0; i < MAX_INTERVALS / 2; i++) {
        intervals.set(i, intervals.get(i).then(intervals.remove(i + 1)));
      }
      stride *= 2;
    }
    intervals.add(step);
  }

  /** Records an event in the current superstep. If there are too many, the oldest is dropped. */
  public synchronized void note(Timeline.Kind kind, String text) {
    if (events.size() == MAX_EVENTS) {
      events.remove(0);
    }
    Timeline now = timeline();
    events.add(new Timeline.Event(kind, now.supersteps(), now.micros(), text));
  }

  public synchronized Timeline timeline() {
    return new Timeline(List.copyOf(workers), List.copyOf(intervals), List.copyOf(events));
  }
}
