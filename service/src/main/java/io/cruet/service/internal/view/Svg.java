package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;

import java.util.stream.Stream;

/** SVG shapes for charts. Their colours come from CSS classes. */
final class Svg {
  private Svg() {}

  /** Makes an SVG image that scales to fit its card. The description is for screen readers. */
  static Html picture(String description, int width, int height, Object... shapes) {
    return tag(
        "svg",
        attribute("viewBox", "0 0 " + width + " " + height),
        attribute("role", "img"),
        attribute("aria-label", description),
        Stream.of(shapes));
  }

  static Html box(String style, double x, double y, double width, double height) {
    return tag(
        "rect." + style,
        attribute("x", x),
        attribute("y", y),
        attribute("width", width),
        attribute("height", height));
  }

  static Html line(String style, double x1, double y1, double x2, double y2) {
    return tag(
        "line." + style,
        attribute("x1", x1),
        attribute("y1", y1),
        attribute("x2", x2),
        attribute("y2", y2));
  }

  static Html text(String style, double x, double y, String text) {
    return tag("text." + style, attribute("x", x), attribute("y", y), text);
  }

  /** Groups shapes under one tooltip. */
  static Html withTip(String tip, Object... shapes) {
    return tag("g.tip", tag("title", tip), Stream.of(shapes));
  }

  static String shorten(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most - 1)) + "…";
  }

  /**
   * Returns the smallest round step (1, 2 or 5 times a power of ten) with which {@code steps} steps
   * reach {@code highest}.
   */
  static double roundStep(double highest, int steps) {
    double rough = Math.max(1, highest / steps);
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    return power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
  }
}
