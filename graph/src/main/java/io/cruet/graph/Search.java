package io.cruet.graph;

import java.time.Duration;
import java.util.concurrent.CancellationException;

/**
 * The bounds of a query. By default there are none but a time of one hour. Each {@code with} method
 * returns a changed copy.
 */
public final class Search {
  /** Which edges a search follows. */
  public enum Way {
    OUT,
    IN,
    BOTH
  }

  private static final Duration MAX_TIME = Duration.ofDays(1);
  private static final Search DEFAULTS =
      new Search(
          Way.OUT,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          Double.POSITIVE_INFINITY,
          Duration.ofHours(1));

  private final Way way;
  private final int depth;
  private final int limit;
  private final double distance;
  private final Duration timeout;

  private Search(Way way, int depth, int limit, double distance, Duration timeout) {
    this.way = way;
    this.depth = depth;
    this.limit = limit;
    this.distance = distance;
    this.timeout = timeout;
  }

  public static Search defaults() {
    return DEFAULTS;
  }

  /** Sets the way of a traversal. A shortest path always follows out-edges. */
  public Search withWay(Way way) {
    return new Search(way, depth, limit, distance, timeout);
  }

  /** Keeps a traversal within that many hops of its start. */
  public Search withDepth(int hops) {
    if (hops < 0) {
      throw new BadInputException("the depth must be at least 0, not " + hops);
    }
    return new Search(way, hops, limit, distance, timeout);
  }

  /** Stops a traversal after that many vertices. */
  public Search withLimit(int vertices) {
    if (vertices < 1) {
      throw new BadInputException("the limit must be at least 1, not " + vertices);
    }
    return new Search(way, depth, vertices, distance, timeout);
  }

  /** Looks for no path that is longer than this. */
  public Search withDistance(double most) {
    if (Double.isNaN(most) || most < 0) {
      throw new BadInputException("the distance must be at least 0, not " + most);
    }
    return new Search(way, depth, limit, most, timeout);
  }

  /** Makes a query throw a {@link CancellationException} once it has run this long. */
  public Search withTimeout(Duration time) {
    if (time.isNegative() || time.isZero() || time.compareTo(MAX_TIME) > 0) {
      throw new BadInputException("a query's timeout must be more than 0, and at most a day");
    }
    return new Search(way, depth, limit, distance, time);
  }

  public Way way() {
    return way;
  }

  public int depth() {
    return depth;
  }

  public int limit() {
    return limit;
  }

  public double distance() {
    return distance;
  }

  public Duration timeout() {
    return timeout;
  }
}
