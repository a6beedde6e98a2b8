package io.cruet.service.internal.view;

import io.cruet.protocol.internal.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A chart of a job over time, with one row for each worker and a marker for each recovery or shift.
 */
final class WorkerTimelineChart {
  private static final int WIDTH = 1080;
  private static final int LEFT = 130;
  private static final int RIGHT = 24;
  private static final int TOP = 20;
  private static final int LANE = 28;

  private final Timeline timeline;
  private final double micros;
  private final int bottom;

  WorkerTimelineChart(Timeline timeline) {
    this.timeline = timeline;
    this.micros = (double) Math.max(1, timeline.micros());
    this.bottom = TOP + LANE * timeline.workers().size();
  }

  private double lengthOf(double time) {
    return (WIDTH - LEFT - RIGHT) * time / micros;
  }

  Html draw() {
    double step = Svg.roundStep(micros, 8);
    return Svg.picture(
        "Each worker's time",
        WIDTH,
        bottom + 22,
        IntStream.rangeClosed(0, (int) (micros / step)).mapToObj(tick -> tick(tick * step)),
        IntStream.range(0, timeline.workers().size()).mapToObj(this::lane),
        timeline.events().stream().map(this::mark));
  }

  private Html tick(double time) {
    double x = LEFT + lengthOf(time);
    return Html.of(
        Svg.line("grid", x, TOP, x, bottom + 3),
        Svg.text("middle", x, bottom + 16, time == 0 ? "0" : NumberFormats.time(time)));
  }

  private Html lane(int worker) {
    double y = TOP + LANE * worker + 4.0;
    List<Html> shapes = new ArrayList<>();
    double start = 0;
    for (Timeline.Interval interval : timeline.intervals()) {
      if (worker < interval.busyMicros().length && interval.busyMicros()[worker] > 0) {
        shapes.add(share(interval, worker, LEFT + lengthOf(start), y));
      }
      start += interval.micros();
    }
    return Html.of(
        Svg.text("end.name", LEFT - 10, y + 14, Svg.shorten(timeline.workers().get(worker), 14)),
        shapes.stream());
  }

  /**
   * Draws one worker's total fetching, computing and waiting time in an interval. They are drawn in
   * sequence, although fetching and computing really alternate.
   */
  private Html share(Timeline.Interval interval, int worker, double x, double y) {
    double whole = (double) interval.micros();
    double busy = Math.min(whole, (double) interval.busyMicros()[worker]);
    double fetching = Math.min(busy, (double) interval.fetchMicros()[worker]);
    return Svg.withTip(
        JobCharts.nameOf(interval)
            + ": "
            + NumberFormats.time(busy - fetching)
            + " computing, "
            + NumberFormats.time(fetching)
            + " fetching, "
            + NumberFormats.time(whole - busy)
            + " waiting",
        Svg.box("fetching", x, y, lengthOf(fetching), LANE - 8),
        Svg.box("computing", x + lengthOf(fetching), y, lengthOf(busy - fetching), LANE - 8),
        Svg.box("waiting", x + lengthOf(busy), y, lengthOf(whole - busy), LANE - 8));
  }

  private Html mark(Timeline.Event event) {
    double x = LEFT + lengthOf((double) event.micros());
    String style = event.kind().name().toLowerCase(Locale.ROOT);
    return Svg.withTip(
        event.text(),
        Svg.line(style, x, TOP - 8, x, bottom),
        Svg.box(style, x - 4, TOP - 14, 8, 8));
  }
}
