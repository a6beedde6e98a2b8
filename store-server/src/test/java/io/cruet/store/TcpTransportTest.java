package io.cruet.store;

import io.cruet.store.internal.config.TransportKind;

class TcpTransportTest extends RemoteContract {
  @Override
  TransportKind transport() {
    return TransportKind.TCP;
  }
}
