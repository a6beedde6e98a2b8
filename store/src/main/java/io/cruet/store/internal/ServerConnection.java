package io.cruet.store.internal;

import io.cruet.store.ElementType;

/**
 * One client's connection to one memory server, for control operations such as allocating and
 * sealing. Data moves through the {@link ExtentAccess} that {@link #attach} returns. It is safe for
 * any number of threads.
 */
public interface ServerConnection extends AutoCloseable {
  long freeBytes();

  /** Sets bytes aside for a namespace, or throws if the server lacks them. */
  void reserve(String namespace, long bytes);

  /** Gives back at most that many of the namespace's reserved bytes. */
  void unreserve(String namespace, long bytes);

  /**
   * Creates this server's extent of a region, zeroed and identified by the region's id. It uses the
   * namespace's reservation first.
   */
  void allocate(RegionDescriptor region, long length);

  <A> ExtentAccess<A> attach(RegionDescriptor region, ElementType<A> type);

  /** Makes an extent read-only, including for clients that are already attached. */
  void seal(long extent);

  /** Refuses all later writes by a client. None of its writes takes effect after this returns. */
  void fence(String client);

  /**
   * Frees an extent, if it still exists. Earlier attachments fail from then on, and never reach
   * reused memory.
   */
  void free(long extent);

  @Override
  void close();
}
