package io.cruet.graph.internal.storage.layout;

import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.List;

/** The regions that one piece of work holds in a namespace, so that they can be let go together. */
public final class RegionGroup implements AutoCloseable {
  private final Namespace namespace;
  private final String owner;
  private final List<Region<?>> held = new ArrayList<>();

  public RegionGroup(Namespace namespace, String owner) {
    this.namespace = namespace;
    this.owner = owner;
  }

  public synchronized <A> Region<A> allocate(String name, ElementType<A> type, long length) {
    Region<A> region = namespace.allocate(name, type, length, owner);
    held.add(region);
    return region;
  }

  /** Stores the first {@code length} elements of an array as a sealed region. */
  public <A> void put(String name, ElementType<A> type, A array, int length) {
    Region<A> region = allocate(name, type, length);
    region.map().write(0, array, 0, length);
    region.seal();
  }

  /** Frees one of the regions now. */
  public synchronized void free(Region<?> region) {
    held.remove(region);
    region.release();
  }

  /** Leaves the regions in the store, with their owner. Closing then does nothing. */
  public synchronized void keep() {
    held.forEach(Region::close);
    held.clear();
  }

  /** Frees the regions, unless they have been kept. */
  @Override
  public synchronized void close() {
    held.forEach(Region::release);
    held.clear();
  }
}
