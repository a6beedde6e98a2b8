package io.cruet.store.internal;

/**
 * Opens connections to memory servers. Every implementation must pass the tests in {@code
 * TransportContract}.
 *
 * <p>All remote transports share one implementation. To add one such as tcp or rdma, implement
 * {@link ExtentAccess} instead.
 */
public interface Transport extends AutoCloseable {
  /**
   * Connects to a server under the name {@code client}, by which others can later fence the caller.
   */
  ServerConnection connect(String server, String client);

  /** Releases the resources that the connections share. */
  @Override
  default void close() {}
}
