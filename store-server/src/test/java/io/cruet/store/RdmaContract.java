package io.cruet.store;

import io.cruet.store.internal.trust.TransportKind;

/** Needs a verbs device. {@link SoftRoceTest} runs it. */
class RdmaContract extends RemoteContract {
  @Override
  TransportKind transport() {
    return TransportKind.RDMA;
  }
}
