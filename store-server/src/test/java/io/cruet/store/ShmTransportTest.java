package io.cruet.store;

import io.cruet.store.internal.config.TransportKind;

class ShmTransportTest extends RemoteContract {
  @Override
  TransportKind transport() {
    return TransportKind.SHM;
  }
}
