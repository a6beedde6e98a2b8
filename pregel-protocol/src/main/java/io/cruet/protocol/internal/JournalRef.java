package io.cruet.protocol.internal;

/** The committed words at the start of a region. Its writer may be adding more behind them. */
public record JournalRef(String region, long length) {}
