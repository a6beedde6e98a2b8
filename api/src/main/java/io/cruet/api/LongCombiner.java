package io.cruet.api;

/**
 * Merges two values into one. It runs on any thread, in any order and grouping, so it must be
 * associative and commutative, and depend on nothing but its arguments and the job's parameters.
 */
@FunctionalInterface
public interface LongCombiner {
  LongCombiner SUM = Long::sum;
  LongCombiner MIN = Math::min;
  LongCombiner MAX = Math::max;

  long combine(long a, long b);
}
