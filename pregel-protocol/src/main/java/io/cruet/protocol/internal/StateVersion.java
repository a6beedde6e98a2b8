package io.cruet.protocol.internal;

/** The state of a range of vertices at one barrier. */
public record StateVersion(IdRange range, JournalRef journal) {}
