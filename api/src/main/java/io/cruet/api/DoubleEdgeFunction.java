package io.cruet.api;

/**
 * Changes a broadcast as it crosses an edge. It may run at either end of the edge, or not at all if
 * the message goes unread, so it must depend on nothing but its arguments and the job's parameters.
 */
@FunctionalInterface
public interface DoubleEdgeFunction {
  DoubleEdgeFunction PLUS_WEIGHT = (message, weight) -> message + weight;
  DoubleEdgeFunction TIMES_WEIGHT = (message, weight) -> message * weight;

  double apply(double message, double weight);
}
