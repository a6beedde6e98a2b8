package io.cruet.bench.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Draws Cruet's times over GAP's as an SVG file: a line for each row, on a logarithmic scale. */
final class RatioChart {
  private static final int LEFT = 190;
  private static final int TOP = 70;
  private static final int WIDTH = 540;
  private static final int ROW_HEIGHT = 22;

  private final List<GapReport.Row> rows;
  private final StringBuilder svg = new StringBuilder();

  /** The ends of the axis, which are powers of two. */
  private double lowest = 0.5;

  private double highest = 2;

  private RatioChart(List<GapReport.Row> rows) {
    this.rows = rows;
    for (GapReport.Row row : rows) {
      for (GapReport.Timing timing : GapReport.Timing.values()) {
        double ratio = timing.of(row).ratio();
        lowest = Math.min(lowest, Math.scalb(1.0, Math.getExponent(ratio)));
        highest = Math.max(highest, Math.scalb(2.0, Math.getExponent(ratio)));
      }
    }
  }

  /** Draws rows that have all three timings. */
  static void write(List<GapReport.Row> rows, Path file) throws IOException {
    Files.writeString(file, new RatioChart(rows).draw());
  }

  private String draw() {
    int bottom = TOP + ROW_HEIGHT * rows.size();
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif'"
            + " font-size='13'>",
        LEFT + WIDTH + 30, bottom + 25);
    add("<rect width='%s' height='%1$s' fill='white'/>", "100%");
    add(
        "<text x='10' y='%d'>Cruet's time over GAP's. Below 1, Cruet is faster.</text>",
        bottom + 15);
    for (double ratio = lowest; ratio <= highest; ratio *= 2) {
      add(
          "<text x='%.0f' y='%d' text-anchor='middle'>%s</text><path d='M%1$.0f %dV%d'"
              + " stroke='%s'/>",
          xOf(ratio),
          TOP - 20,
          BigDecimal.valueOf(ratio).stripTrailingZeros().toPlainString(),
          TOP - 14,
          bottom - 8,
          ratio == 1 ? "black" : "#ccc");
    }
    for (int i = 0; i < rows.size(); i++) {
      add(
          "<text x='10' y='%d'>%s: %s</text><path d='M%d %dh%d' stroke='#eee'/>",
          TOP + ROW_HEIGHT * i + 4,
          rows.get(i).graph.replace("&", "&amp;").replace("<", "&lt;"),
          rows.get(i).algorithm,
          LEFT,
          TOP + ROW_HEIGHT * i,
          WIDTH);
    }
    int legend = LEFT;
    for (GapReport.Timing timing : GapReport.Timing.values()) {
      String colour =
          switch (timing) {
            case WHOLE -> "#1b4f8a";
            case FIRST -> "#d9822b";
            case WARM -> "#3fa66b";
          };
      dot(legend, 18, colour);
      add("<text x='%d' y='22'>%s</text>", legend + 10, timing.title);
      legend += WIDTH / GapReport.Timing.values().length;
      for (int i = 0; i < rows.size(); i++) {
        dot(xOf(timing.of(rows.get(i)).ratio()), TOP + ROW_HEIGHT * i, colour);
      }
    }
    return svg + "</svg>\n";
  }

  private double xOf(double ratio) {
    return LEFT + WIDTH * Math.log(ratio / lowest) / Math.log(highest / lowest);
  }

  private void dot(double x, int y, String colour) {
    add("<circle cx='%.1f' cy='%d' r='5' fill='%s' fill-opacity='0.85'/>", x, y, colour);
  }

  @SuppressWarnings("AnnotateFormatMethod") // That annotation is not a dependency.
  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
