package io.cruet.service.internal.view;

import java.util.List;
import java.util.stream.IntStream;

/** A bar chart with a labelled axis. */
final class BarChart {
  private static final int WIDTH = 520;
  private static final int LEFT = 44;
  private static final int TOP = 10;
  private static final int BASE = 170;
  private static final int MAX_LABELS = 9;
  private static final int MAX_BAR = 56;

  /** One bar, with its label, its value, the CSS class of its colour and its tooltip. */
  record Bar(String label, double value, String style, String tip) {}

  private final List<Bar> bars;
  private final boolean logarithmic;

  /**
   * The distance between grid lines and the height of the top one, in the units of {@link #scale}.
   */
  private final double step;

  private final double ceiling;

  BarChart(List<Bar> bars, boolean logarithmic) {
    this.bars = bars;
    this.logarithmic = logarithmic;
    double highest =
        Math.max(1, bars.stream().mapToDouble(bar -> scale(bar.value())).max().orElse(0));
    this.step = Svg.roundStep(highest, 5);
    this.ceiling = step * Math.ceil(highest / step);
  }

  /**
   * Maps a value onto the axis. A logarithmic axis starts at 0.1, so that a value of 1 has a
   * visible bar.
   */
  private double scale(double value) {
    return logarithmic && value > 0 ? Math.log10(value) + 1 : value;
  }

  private double yOf(double scaled) {
    return BASE - (BASE - TOP) * scaled / ceiling;
  }

  Html draw(String description, String axis) {
    return Svg.picture(
        description,
        WIDTH,
        BASE + 36,
        IntStream.rangeClosed(0, (int) Math.rint(ceiling / step))
            .mapToObj(line -> gridLine(line * step)),
        IntStream.range(0, bars.size()).mapToObj(this::bar),
        Svg.text("middle", (LEFT + WIDTH) / 2.0, BASE + 32, axis));
  }

  private Html gridLine(double scaled) {
    return Html.of(
        Svg.line("grid", LEFT, yOf(scaled), WIDTH, yOf(scaled)),
        Svg.text(
            "end",
            LEFT - 6,
            yOf(scaled) + 4,
            NumberFormats.brief(logarithmic && scaled > 0 ? Math.pow(10, scaled - 1) : scaled)));
  }

  private Html bar(int index) {
    Bar bar = bars.get(index);
    double room = Math.min(MAX_BAR, (WIDTH - LEFT - 10.0) / bars.size());
    double x = LEFT + index * room;
    double height = bar.value() == 0 ? 0 : Math.max(1.5, BASE - yOf(scale(bar.value())));
    return Html.of(
        Svg.withTip(
            bar.tip(),
            Svg.box("clear", x, TOP, room, BASE - TOP),
            Svg.box(bar.style(), x + 0.1 * room, BASE - height, 0.8 * room, height)),
        index % (int) Svg.roundStep(bars.size(), MAX_LABELS) == 0
            ? Svg.text("middle", x + room / 2, BASE + 15, bar.label())
            : Html.NONE);
  }
}
