package io.cruet.protocol.internal;

import java.util.List;

/**
 * The master's order to all workers: this step is under way, with these seats. It says all that
 * there is to say, so only the latest matters, and one that comes twice does no harm. Each has a
 * higher number than the last.
 */
public record Directive(long number, Step step, List<PartitionAttempt> attempts) {}
