package io.cruet.store.internal;

/** A way to reach memory servers. Every transport must pass {@code TransportContract}. */
public interface Transport extends AutoCloseable {
  /** Connects to a server, which will know the caller as {@code client} when asked to fence it. */
  ServerConnection connect(String server, String client);

  /** Lets go of what the connections share. */
  @Override
  default void close() {}
}
