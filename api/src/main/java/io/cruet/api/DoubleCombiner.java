package io.cruet.api;

/**
 * Merges two values into one. It runs on any thread, in any order and grouping, so it must be
 * associative and commutative, and depend on nothing but its arguments and the job's parameters.
 */
@FunctionalInterface
public interface DoubleCombiner {
  DoubleCombiner SUM = Double::sum;

  // These agree with Math.min and Math.max. A running extreme seldom changes, so a branch is
  // faster.
  DoubleCombiner MIN = (a, b) -> a < b ? a : Math.min(a, b);
  DoubleCombiner MAX = (a, b) -> a > b ? a : Math.max(a, b);

  double combine(double a, double b);
}
