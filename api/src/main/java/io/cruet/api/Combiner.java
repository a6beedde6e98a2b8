package io.cruet.api;

/**
 * Merges two messages into one, and may change and return either. It runs on any thread, in any
 * order and grouping, so it must be associative and commutative, and depend on nothing but its
 * arguments and the job's parameters.
 */
@FunctionalInterface
public interface Combiner<M> {
  M combine(M a, M b);
}
