package io.cruet.store.internal;

/** Whether a client reads from the store or writes to it. */
public enum TransferDirection {
  READ,
  WRITE
}
