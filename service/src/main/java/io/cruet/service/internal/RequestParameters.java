package io.cruet.service.internal;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Search;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Parses a request's path and query parameters. A parameter that the route does not know is
 * rejected, so that a typo is not ignored.
 */
final class RequestParameters {
  private static final double DEFAULT_SECONDS = 10;
  private static final double MAX_SECONDS = 60;

  private final Context context;
  private final long start = System.nanoTime();

  RequestParameters(Context context, List<String> known) {
    this.context = context;
    context
        .queryParamMap()
        .forEach(
            (name, values) -> {
              if (!known.contains(name)) {
                throw new BadInputException(
                    "there is no parameter "
                        + Quoting.of(name)
                        + " here; it takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
              } else if (values.size() != 1) {
                throw new BadInputException(
                    "the parameter " + name + " must be given once, and be encoded as in a URL");
              }
            });
  }

  Context context() {
    return context;
  }

  String inPath(String name) {
    return context.pathParam(name);
  }

  Optional<String> optional(String name) {
    return Optional.ofNullable(context.queryParam(name));
  }

  String required(String name) {
    return optional(name)
        .orElseThrow(() -> new BadInputException("the parameter " + name + " is missing"));
  }

  int whole(String name, int fallback, int least, int most) {
    return optional(name)
        .map(
            text -> {
              if (!text.matches("\\d{1,10}")
                  || Long.parseLong(text) < least
                  || Long.parseLong(text) > most) {
                throw new BadInputException(
                    name
                        + " must be a whole number from "
                        + least
                        + " to "
                        + most
                        + ", not "
                        + Quoting.of(text));
              }
              return Integer.valueOf(text);
            })
        .orElse(fallback);
  }

  double number(String name, double fallback, double most) {
    return optional(name)
        .map(
            text -> {
              if (!text.matches("(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE]-?\\d{1,3})?")
                  || Double.parseDouble(text) > most) {
                throw new BadInputException(
                    name
                        + " must be a number from 0"
                        + (Double.isFinite(most) ? " to " + CellFormatter.show(most) : " up")
                        + ", not "
                        + Quoting.of(text));
              }
              return Double.valueOf(text);
            })
        .orElse(fallback);
  }

  boolean flag(String name) {
    String text = optional(name).orElse("false");
    if (!text.equals("true") && !text.equals("false")) {
      throw new BadInputException(name + " must be true or false, not " + Quoting.of(text));
    }
    return text.equals("true");
  }

  Search.Direction direction() {
    String way = optional("direction").orElse("out");
    if (!List.of("out", "in", "both").contains(way)) {
      throw new BadInputException("direction must be out, in or both, not " + Quoting.of(way));
    }
    return Search.Direction.valueOf(way.toUpperCase(Locale.ROOT));
  }

  /**
   * Returns how much remains of the time that a parameter gives in seconds, counted from the
   * request's arrival.
   */
  Duration left(String name, double fallback) {
    return Duration.ofNanos(
        Math.max(
            1, (long) (1e9 * number(name, fallback, MAX_SECONDS)) - (System.nanoTime() - start)));
  }

  Duration timeLeft() {
    return left("timeout", DEFAULT_SECONDS);
  }
}
