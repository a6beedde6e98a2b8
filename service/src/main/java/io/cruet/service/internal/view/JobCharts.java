package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.tag;

import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.TimelineRecorder;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Renders a job's timeline as charts, for the dashboard and for reports. */
final class JobCharts {
  private JobCharts() {}

  static Html of(Timeline timeline) {
    if (timeline.intervals().isEmpty()) {
      return Html.of(
          PageComponents.card("Supersteps", PageComponents.empty("No superstep has ended.")),
          events(timeline));
    }
    int stride = timeline.intervals().get(0).supersteps();
    String axis =
        stride == 1
            ? "superstep"
            : "superstep; each bar is the mean of " + NumberFormats.whole(stride);
    return Html.of(
        tag(
            "div.tiles",
            PageComponents.tile("supersteps", NumberFormats.whole(timeline.supersteps())),
            PageComponents.tile("spent in them", NumberFormats.time((double) timeline.micros())),
            PageComponents.tile(
                "messages",
                NumberFormats.brief(
                    timeline.intervals().stream().mapToDouble(Timeline.Interval::messages).sum())),
            PageComponents.tile("recoveries", count(timeline, Timeline.Kind.RECOVERY)),
            PageComponents.tile("shifts", count(timeline, Timeline.Kind.SHIFT))),
        tag(
            "div.pair",
            PageComponents.card(
                "Active vertices",
                bars(timeline, Timeline.Interval::active, interval -> "computing")
                    .draw("Active vertices by superstep", axis)),
            PageComponents.card(
                "Messages",
                PageComponents.legend("pushed", "pulled"),
                bars(
                        timeline,
                        Timeline.Interval::messages,
                        interval ->
                            2 * interval.pulled() >= interval.supersteps() ? "pulled" : "pushed")
                    .draw("Messages by superstep", axis))),
        PageComponents.card(
            timeline.workers().size() < TimelineRecorder.MAX_WORKERS
                ? "Workers"
                : "The first " + TimelineRecorder.MAX_WORKERS + " workers",
            PageComponents.legend("computing", "fetching", "waiting", "recovery", "shift"),
            new WorkerTimelineChart(timeline).draw()),
        events(timeline));
  }

  static String nameOf(Timeline.Interval interval) {
    return interval.supersteps() == 1
        ? "Superstep " + interval.first()
        : NumberFormats.count(interval.supersteps(), "superstep") + " from " + interval.first();
  }

  private static String count(Timeline timeline, Timeline.Kind kind) {
    return NumberFormats.whole(
        timeline.events().stream().filter(event -> event.kind() == kind).count());
  }

  private static BarChart bars(
      Timeline timeline,
      ToLongFunction<Timeline.Interval> sum,
      Function<Timeline.Interval, String> style) {
    return new BarChart(
        timeline.intervals().stream()
            .map(
                interval ->
                    new BarChart.Bar(
                        NumberFormats.whole(interval.first()),
                        (double) sum.applyAsLong(interval) / interval.supersteps(),
                        style.apply(interval),
                        nameOf(interval) + ": " + NumberFormats.whole(sum.applyAsLong(interval))))
            .toList(),
        false);
  }

  private static Html events(Timeline timeline) {
    return timeline.events().isEmpty()
        ? Html.NONE
        : PageComponents.card(
            "Recoveries and shifts",
            PageComponents.table(
                List.of("After", "What happened"),
                timeline.events().stream()
                    .map(
                        event ->
                            List.of(
                                NumberFormats.count(event.supersteps(), "superstep"),
                                event.text()))));
  }
}
