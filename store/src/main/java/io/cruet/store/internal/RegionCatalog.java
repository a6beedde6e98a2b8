package io.cruet.store.internal;

import io.cruet.store.Lease;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The store's shared record of servers, regions, owners and readers. Each call is atomic. A call
 * that leaves regions with no owner and no reader returns them, and its caller frees their extents.
 */
public interface RegionCatalog {
  List<String> servers();

  /** Enters a region with its first reader, or throws if the name is taken. */
  void create(RegionDescriptor region, String owner, String reader);

  /**
   * Adds a reader, or throws if no owned region has that name. A client may read many times over.
   */
  RegionDescriptor addReader(RegionName name, String reader);

  List<RegionDescriptor> removeReader(RegionDescriptor region, String reader);

  /** Ends all reading by a client that has closed or died. */
  List<RegionDescriptor> removeClient(String reader);

  List<RegionDescriptor> release(RegionDescriptor region);

  List<RegionDescriptor> release(String namespace, Predicate<String> owners);

  /** Returns the names of a namespace's owned regions, in order. */
  List<String> regions(String namespace);

  /**
   * Does some work while no other client holds the lock of that name. A client that dies lets go.
   */
  void exclusively(RegionName lock, Runnable work);

  /** Takes a lease unless it is held. If its last holder never let go, that one is fenced first. */
  Optional<Lease> lease(RegionName name, String client, Consumer<String> fence);
}
