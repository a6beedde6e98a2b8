package io.cruet.store.internal;

import io.cruet.store.ElementType;

/** One client's control path to one memory server. It is safe for any number of threads. */
public interface ServerConnection extends AutoCloseable {
  long freeBytes();

  /** Sets bytes aside for a namespace, or throws if the server lacks them. */
  void reserve(String namespace, long bytes);

  /** Gives back at most that many of the namespace's reserved bytes. */
  void unreserve(String namespace, long bytes);

  /**
   * Creates a zeroed extent, which is this server's share of a region and goes by the region's id.
   * It draws first on the namespace's reserve.
   */
  void allocate(RegionDescriptor region, long length);

  <A> ExtentAccess<A> attach(RegionDescriptor region, ElementType<A> type);

  /** Refuses all later writes to an extent, those through earlier attachments too. */
  void seal(long extent);

  /** Refuses all later writes by a client. None of its writes lands after this returns. */
  void fence(String client);

  /**
   * Frees an extent, if it still exists. Earlier attachments fail from then on, and never reach
   * reused memory.
   */
  void free(long extent);

  @Override
  void close();
}
