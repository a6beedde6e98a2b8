package io.cruet.store.internal.wire;

import io.cruet.store.StoreException;
import java.util.Objects;

/**
 * Identifies one run of a memory server. The id includes the address, so a region can be reached
 * even while its server's ZooKeeper session has expired.
 *
 * @param incarnation a random string that distinguishes this run from others at the same address
 */
public record ServerId(String host, int port, String incarnation) {
  public static ServerId parse(String id) {
    int at = id.indexOf('@');
    int colon = id.lastIndexOf(':');
    return new ServerId(
        id.substring(at + 1, colon),
        Integer.parseInt(id.substring(colon + 1)),
        id.substring(0, at));
  }

  /** Returns the server's description for error messages. */
  public String label() {
    return "the memory server at " + host + ":" + port;
  }

  public StoreException unreachable(Throwable cause) {
    return new StoreException(
        StoreException.Reason.UNREACHABLE,
        label()
            + " cannot be reached ("
            + Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName())
            + "); check that it runs, and see its log",
        cause);
  }

  @Override
  public String toString() {
    return incarnation + "@" + host + ":" + port;
  }
}
