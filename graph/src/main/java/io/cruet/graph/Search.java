package io.cruet.graph;

import java.time.Duration;
import java.util.concurrent.CancellationException;

/**
 * The direction and limits of a query. By default the only limit is a timeout of one hour. Each
 * {@code with} method returns a changed copy.
 */
public final class Search {
  /** Which edges a search follows. */
  public enum Direction {
    OUT,
    IN,
    BOTH
  }

  private static final Duration MAX_TIME = Duration.ofDays(1);
  private static final Search DEFAULTS =
      new Search(
          Direction.OUT,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          Double.POSITIVE_INFINITY,
          Duration.ofHours(1));

  private final Direction direction;
  private final int depth;
  private final int limit;
  private final double distance;
  private final Duration timeout;

  private Search(Direction direction, int depth, int limit, double distance, Duration timeout) {
    this.direction = direction;
    this.depth = depth;
    this.limit = limit;
    this.distance = distance;
    this.timeout = timeout;
  }

  public static Search defaults() {
    return DEFAULTS;
  }

  /** Sets the direction of a traversal. A shortest path always follows out-edges. */
  public Search withDirection(Direction direction) {
    return new Search(direction, depth, limit, distance, timeout);
  }

  /** Limits a traversal to vertices within {@code hops} hops of its start. */
  public Search withMaxDepth(int hops) {
    if (hops < 0) {
      throw new BadInputException("the depth must be at least 0, not " + hops);
    }
    return new Search(direction, hops, limit, distance, timeout);
  }

  /** Stops a traversal after that many vertices. */
  public Search withLimit(int vertices) {
    if (vertices < 1) {
      throw new BadInputException("the limit must be at least 1, not " + vertices);
    }
    return new Search(direction, depth, vertices, distance, timeout);
  }

  /** Limits a path search to paths of at most this total weight. */
  public Search withMaxDistance(double most) {
    if (Double.isNaN(most) || most < 0) {
      throw new BadInputException("the distance must be at least 0, not " + most);
    }
    return new Search(direction, depth, limit, most, timeout);
  }

  /** Makes a query throw a {@link CancellationException} once it has run this long. */
  public Search withTimeout(Duration time) {
    if (time.isNegative() || time.isZero() || time.compareTo(MAX_TIME) > 0) {
      throw new BadInputException("a query's timeout must be more than 0, and at most a day");
    }
    return new Search(direction, depth, limit, distance, time);
  }

  public Direction direction() {
    return direction;
  }

  public int maxDepth() {
    return depth;
  }

  public int limit() {
    return limit;
  }

  public double maxDistance() {
    return distance;
  }

  public Duration timeout() {
    return timeout;
  }
}
