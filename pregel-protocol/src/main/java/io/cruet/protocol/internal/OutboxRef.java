package io.cruet.protocol.internal;

import org.jspecify.annotations.Nullable;

/**
 * Where a partition has posted its row of the mailbox matrix.
 *
 * @param region holds the index, the messages and the bulletins
 * @param payload holds the bytes of object messages, if there are any
 * @param slices how many slices its index covers, which grows if the job adds vertices
 * @param changes its requests to change the graph
 * @param shared its new values of shared fields
 */
public record OutboxRef(
    int partition,
    String region,
    @Nullable String payload,
    int slices,
    SharedSection changes,
    SharedSection shared) {
  /** Words of the region that are meant for everyone. */
  public record SharedSection(long start, int length) {}
}
