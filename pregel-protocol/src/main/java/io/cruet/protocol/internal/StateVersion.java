package io.cruet.protocol.internal;

/** The saved state of a range of vertices at one barrier, from which another worker can resume. */
public record StateVersion(IdRange range, JournalRef journal) {}
