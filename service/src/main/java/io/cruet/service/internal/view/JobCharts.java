package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.tag;

import io.cruet.protocol.internal.Recorder;
import io.cruet.protocol.internal.Timeline;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** What the dashboard and a report show of a job's timeline. */
final class JobCharts {
  private JobCharts() {}

  static Html of(Timeline timeline) {
    if (timeline.stretches().isEmpty()) {
      return Html.of(
          Parts.card("Supersteps", Parts.empty("No superstep has ended.")), events(timeline));
    }
    int stride = timeline.stretches().get(0).supersteps();
    String axis =
        stride == 1 ? "superstep" : "superstep; each bar is the mean of " + Amounts.whole(stride);
    return Html.of(
        tag(
            "div.tiles",
            Parts.tile("supersteps", Amounts.whole(timeline.supersteps())),
            Parts.tile("spent in them", Amounts.time((double) timeline.micros())),
            Parts.tile(
                "messages",
                Amounts.brief(
                    timeline.stretches().stream().mapToDouble(Timeline.Stretch::messages).sum())),
            Parts.tile("recoveries", count(timeline, Timeline.Kind.RECOVERY)),
            Parts.tile("shifts", count(timeline, Timeline.Kind.SHIFT))),
        tag(
            "div.pair",
            Parts.card(
                "Active vertices",
                bars(timeline, Timeline.Stretch::active, stretch -> "computing")
                    .draw("Active vertices by superstep", axis)),
            Parts.card(
                "Messages",
                Parts.legend("pushed", "pulled"),
                bars(
                        timeline,
                        Timeline.Stretch::messages,
                        stretch ->
                            2 * stretch.pulled() >= stretch.supersteps() ? "pulled" : "pushed")
                    .draw("Messages by superstep", axis))),
        Parts.card(
            timeline.workers().size() < Recorder.MAX_WORKERS
                ? "Workers"
                : "The first " + Recorder.MAX_WORKERS + " workers",
            Parts.legend("computing", "fetching", "waiting", "recovery", "shift"),
            new WorkerLanes(timeline).draw()),
        events(timeline));
  }

  static String nameOf(Timeline.Stretch stretch) {
    return stretch.supersteps() == 1
        ? "Superstep " + stretch.first()
        : Amounts.count(stretch.supersteps(), "superstep") + " from " + stretch.first();
  }

  private static String count(Timeline timeline, Timeline.Kind kind) {
    return Amounts.whole(timeline.events().stream().filter(event -> event.kind() == kind).count());
  }

  private static BarChart bars(
      Timeline timeline,
      ToLongFunction<Timeline.Stretch> sum,
      Function<Timeline.Stretch, String> style) {
    return new BarChart(
        timeline.stretches().stream()
            .map(
                stretch ->
                    new BarChart.Bar(
                        Amounts.whole(stretch.first()),
                        (double) sum.applyAsLong(stretch) / stretch.supersteps(),
                        style.apply(stretch),
                        nameOf(stretch) + ": " + Amounts.whole(sum.applyAsLong(stretch))))
            .toList(),
        false);
  }

  private static Html events(Timeline timeline) {
    return timeline.events().isEmpty()
        ? Html.NONE
        : Parts.card(
            "Recoveries and shifts",
            Parts.table(
                List.of("After", "What happened"),
                timeline.events().stream()
                    .map(
                        event ->
                            List.of(
                                Amounts.count(event.supersteps(), "superstep"), event.text()))));
  }
}
