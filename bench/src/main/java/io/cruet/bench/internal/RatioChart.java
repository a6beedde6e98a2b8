package io.cruet.bench.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Draws ratios and their targets as an SVG file, on a logarithmic scale. */
final class RatioChart {
  private static final int LEFT = 290;
  private static final int OCTAVE = 90;
  private static final int ROW = 24;
  private static final double LOWEST = 0.25;

  private final StringBuilder bars = new StringBuilder();
  private int rows;

  private static double xOf(double ratio) {
    return LEFT + OCTAVE * Math.log(Math.min(8, Math.max(LOWEST, ratio)) / LOWEST) / Math.log(2);
  }

  void add(String graph, String measure, double ratio, double target) {
    int y = 40 + ROW * rows++;
    bars.append(
        String.format(
            Locale.ROOT,
            """
            <text x="10" y="%d">%s: %s</text><text x="%d" y="%1$d" text-anchor="end">%.2f</text>
            <rect x="%.1f" y="%d" width="%.1f" height="14" fill="%s"/><path d="M%.1f %dv20" stroke="black" stroke-width="2"/>
            """,
            y + 12,
            graph,
            measure,
            LEFT - 10,
            ratio,
            Math.min(xOf(1), xOf(ratio)),
            y,
            Math.abs(xOf(ratio) - xOf(1)),
            ratio <= target ? "#2a7ab0" : "#d9822b",
            xOf(target),
            y - 3));
  }

  void write(Path file) throws IOException {
    int height = 70 + ROW * rows;
    StringBuilder svg =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                """
                <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
                <rect width="100%%" height="100%%" fill="white"/>
                <text x="10" y="%d">Cruet's time over GAP's. A black mark is the target; a blue bar meets it, and an orange one does not.</text>
                """,
                LEFT + 5 * OCTAVE + 30,
                height,
                height - 8));
    for (double ratio = LOWEST; ratio <= 8; ratio *= 2) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<text x=\"%.0f\" y=\"20\" text-anchor=\"middle\">%s</text><path d=\"M%1$.0f 28v%d\""
                  + " stroke=\"#ccc\"/>%n",
              xOf(ratio),
              BigDecimal.valueOf(ratio).stripTrailingZeros(),
              ROW * rows + 14));
    }
    Files.writeString(file, svg + bars.toString() + "</svg>\n");
  }
}
