package io.cruet.protocol.internal;

import org.jspecify.annotations.Nullable;

/**
 * Locates the row of the mailbox matrix that a partition wrote in one step.
 *
 * @param region the region that holds the index, the messages and the two shared sections
 * @param payload the region that holds the bytes of object messages, or null if there are none
 * @param slices how many slices (fixed-size runs of target ids) the index covers; this grows if the
 *     job adds vertices
 * @param changes the partition's requests to mutate the graph
 * @param shared the partition's new values of shared fields
 */
public record RowRef(
    int partition,
    String region,
    @Nullable String payload,
    int slices,
    SharedSection changes,
    SharedSection shared) {
  /** A run of words in the row that is addressed to all partitions. */
  public record SharedSection(long start, int length) {}
}
