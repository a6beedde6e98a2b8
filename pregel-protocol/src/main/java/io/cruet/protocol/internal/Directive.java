package io.cruet.protocol.internal;

import java.util.List;

/**
 * The master's order to all workers to run a step, with the assignment of partitions to workers. A
 * directive is self-contained, so only the latest matters and a duplicate is harmless. Each has a
 * higher number than the one before.
 */
public record Directive(long number, Step step, List<PartitionAttempt> attempts) {}
