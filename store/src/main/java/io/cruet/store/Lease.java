package io.cruet.store;

/**
 * A right that one client at a time has. It ends when it is closed, or with its client's session.
 * Only Cruet implements this; later releases may add methods.
 */
public interface Lease extends AutoCloseable {
  @Override
  void close();
}
