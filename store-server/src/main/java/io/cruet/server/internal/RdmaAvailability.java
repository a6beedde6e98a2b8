package io.cruet.server.internal;

import io.cruet.store.StoreException;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.verbs.RdmaDevices;
import io.cruet.store.internal.verbs.RdmaProblem;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A server's RDMA listener, or the reason why it has none. */
final class RdmaAvailability implements AutoCloseable {
  private final @Nullable RdmaListener listener;
  private final String reason;

  private RdmaAvailability(@Nullable RdmaListener listener, String reason) {
    this.listener = listener;
    this.reason = reason;
  }

  /**
   * Listens if that works, at the server's own address or else at that of the first active port.
   */
  static RdmaAvailability open(TransportKind transport, String host, long bytes) {
    RdmaAvailability availability;
    try {
      availability = attempt(transport, InetAddress.getByName(host), bytes);
    } catch (IOException e) {
      availability =
          new RdmaAvailability(
              null, "it cannot listen (" + e.getMessage() + "); run 'cruet doctor' there");
    }
    if (transport == TransportKind.RDMA && availability.listener == null) {
      throw new StoreException(
          StoreException.Reason.REFUSED, "the transport rdma cannot work: " + availability.reason);
    }
    return availability;
  }

  private static RdmaAvailability attempt(TransportKind transport, InetAddress host, long bytes)
      throws IOException {
    if (transport == TransportKind.TCP || transport == TransportKind.SHM) {
      return new RdmaAvailability(null, "it was started with the transport " + transport);
    }
    // An extent that is not sealed may be registered twice, for reading and for writing.
    Optional<RdmaProblem> problem = RdmaProblem.find(2 * bytes);
    if (problem.isPresent()) {
      return new RdmaAvailability(null, problem.get().toString());
    } else if (transport == TransportKind.AUTO && host.isLoopbackAddress()) {
      return new RdmaAvailability(
          null, "it listens on loopback alone; give it --host, or --transport rdma");
    }
    List<InetAddress> addresses = new RdmaDevices().addresses();
    return new RdmaAvailability(
        new RdmaListener(addresses.contains(host) ? host : addresses.get(0)), "");
  }

  boolean exists() {
    return listener != null;
  }

  /** Returns the listener, or throws why there is none. */
  RdmaListener listener() {
    if (listener == null) {
      throw new StoreException(
          StoreException.Reason.REFUSED, "a memory server offers no RDMA, and says: " + reason);
    }
    return listener;
  }

  void drop(String client) {
    if (listener != null) {
      listener.drop(client);
    }
  }

  @Override
  public String toString() {
    return listener == null
        ? "not over rdma, as " + reason
        : "over rdma at " + listener.address().getHostString();
  }

  @Override
  public void close() {
    if (listener != null) {
      listener.close();
    }
  }
}
