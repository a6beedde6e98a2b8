package io.cruet.store.internal.config;

import java.util.Locale;

/** How a client reaches memory servers. */
public enum TransportKind {
  /** Uses shared memory, RDMA or TCP for each server, whichever is the first that works. */
  AUTO,
  SHM,
  RDMA,
  TCP;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
