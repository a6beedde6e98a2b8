package io.cruet.api;

/**
 * Makes, from a broadcast, the message that one edge delivers. It must leave its argument as it is,
 * and depend on nothing but its arguments and the job's parameters.
 */
@FunctionalInterface
public interface EdgeFunction<M> {
  M apply(M message, double weight);
}
