package io.cruet.api;

/**
 * Merges two values into one. It runs on any thread, in any order and grouping, so it must be
 * associative and commutative, and depend on nothing but its arguments and the job's parameters.
 */
@FunctionalInterface
public interface DoubleCombiner {
  DoubleCombiner SUM = Double::sum;
  DoubleCombiner MIN = Math::min;
  DoubleCombiner MAX = Math::max;

  double combine(double a, double b);
}
