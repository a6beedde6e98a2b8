package io.cruet.store;

/**
 * A named lock that one client holds at a time. It is released when it is closed, or when its
 * client's session ends. Only Cruet implements this; later releases may add methods.
 */
public interface Lease extends AutoCloseable {
  @Override
  void close();
}
