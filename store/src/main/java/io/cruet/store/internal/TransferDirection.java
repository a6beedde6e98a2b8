package io.cruet.store.internal;

/** The way that a transfer goes, as the client sees it. */
public enum TransferDirection {
  READ,
  WRITE
}
