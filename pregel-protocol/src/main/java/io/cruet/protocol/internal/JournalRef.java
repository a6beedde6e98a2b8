package io.cruet.protocol.internal;

/**
 * Refers to the committed prefix of an append-only region: its first {@code length} words. The
 * writer may still be appending after them.
 */
public record JournalRef(String region, long length) {}
