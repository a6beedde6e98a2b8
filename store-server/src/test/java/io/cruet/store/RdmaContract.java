package io.cruet.store;

import io.cruet.store.internal.config.TransportKind;

/** Needs a verbs device. {@code SoftRoceIT} runs it. */
class RdmaContract extends RemoteContract {
  @Override
  TransportKind transport() {
    return TransportKind.RDMA;
  }
}
