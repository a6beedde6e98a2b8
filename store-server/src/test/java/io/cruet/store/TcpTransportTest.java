package io.cruet.store;

import io.cruet.store.internal.trust.TransportKind;

class TcpTransportTest extends RemoteContract {
  @Override
  TransportKind transport() {
    return TransportKind.TCP;
  }
}
