package io.cruet.server.internal;

import io.cruet.store.StoreException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Objects;

/** Port checks, limits and error messages shared by the memory server and the ZooKeeper server. */
public final class ListenerSupport {
  /** How many clients past the limit are told why they are refused. Any more are just dropped. */
  static final int REFUSALS_AT_ONCE = 64;

  private ListenerSupport() {}

  /**
   * Checks that a server could listen at an address just now, and returns the port. For port 0 it
   * returns any free one.
   */
  public static int probe(InetSocketAddress address) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address);
      return socket.getLocalPort();
    } catch (IOException e) {
      throw failure(address, e);
    }
  }

  static StoreException failure(InetSocketAddress address, Throwable cause) {
    return new StoreException(
        StoreException.Reason.UNREACHABLE,
        "cannot listen on "
            + address.getHostString()
            + ":"
            + address.getPort()
            + " ("
            + Objects.requireNonNullElse(cause.getMessage(), "there is no such host")
            + "); choose another port or host",
        cause);
  }
}
