package io.cruet.store;

import io.cruet.store.internal.trust.TransportKind;

class ShmTransportTest extends RemoteContract {
  @Override
  TransportKind transport() {
    return TransportKind.SHM;
  }
}
