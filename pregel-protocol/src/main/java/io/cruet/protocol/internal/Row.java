package io.cruet.protocol.internal;

import org.jspecify.annotations.Nullable;

/**
 * Where a partition has posted its row of the mailbox matrix.
 *
 * @param region holds the index and the messages
 * @param payload holds the bytes of object messages, if there are any
 * @param pulled whether it carries broadcasts for receivers to pull
 */
public record Row(int partition, String region, @Nullable String payload, boolean pulled) {}
