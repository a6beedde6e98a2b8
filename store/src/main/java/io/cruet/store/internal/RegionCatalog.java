package io.cruet.store.internal;

import io.cruet.store.Lease;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The store's shared metadata: its servers, and each region's location, owner and readers. Each
 * call is atomic. A call that leaves regions with no owner and no reader returns those regions, and
 * the caller must free their extents.
 */
public interface RegionCatalog {
  List<String> servers();

  /** Registers a region with its first reader, or throws if the name is taken. */
  void create(RegionDescriptor region, String owner, String reader);

  /**
   * Adds a reader, or throws if no owned region has that name. A client may open the same region
   * several times.
   */
  RegionDescriptor addReader(RegionName name, String reader);

  List<RegionDescriptor> removeReader(RegionDescriptor region, String reader);

  /** Removes a client that has closed or died from the readers of every region. */
  List<RegionDescriptor> removeClient(String reader);

  List<RegionDescriptor> release(RegionDescriptor region);

  List<RegionDescriptor> release(String namespace, Predicate<String> owners);

  /** Returns the names of a namespace's owned regions, in order. */
  List<String> regions(String namespace);

  /** Runs {@code work} while holding the named lock. The lock is released if its holder dies. */
  void exclusively(RegionName lock, Runnable work);

  /**
   * Takes a lease unless it is held. If the previous holder never released it, that holder is
   * passed to {@code fence} first.
   */
  Optional<Lease> lease(RegionName name, String client, Consumer<String> fence);
}
