package io.cruet.store.internal.config;

import java.util.Locale;

/** How a client reaches memory servers. */
public enum TransportKind {
  /** For each server, the best that works. */
  AUTO,
  SHM,
  RDMA,
  TCP;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
