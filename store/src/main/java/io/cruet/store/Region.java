package io.cruet.store;

import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.StoreClient;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A reader's hold on a region: the memory stays until this is closed.
 *
 * @param <A> the array type that carries the region's elements
 */
public final class Region<A> implements AutoCloseable {
  private final StoreClient client;
  private final ElementType<A> type;
  private final RegionDescriptor descriptor;
  private final AtomicBoolean closed = new AtomicBoolean();

  Region(StoreClient client, ElementType<A> type, RegionDescriptor descriptor) {
    this.client = client;
    this.type = type;
    this.descriptor = descriptor;
  }

  public String name() {
    return descriptor.name().region();
  }

  public ElementType<A> type() {
    return type;
  }

  /** Returns the number of elements. */
  public long length() {
    return descriptor.length();
  }

  /** Prepares the data path. The mapping is good until this region is closed. */
  public Mapping<A> map() {
    return new Mapping<>(descriptor, type, client.attach(descriptor, type), false);
  }

  /**
   * As {@link #map}, but writes stay in the mapping, and nobody else sees them. It works on a
   * sealed region too. The first write to a chunk copies that chunk to the heap; the others still
   * show the store.
   */
  public Mapping<A> mapCopyOnWrite() {
    return new Mapping<>(descriptor, type, client.attach(descriptor, type), true);
  }

  /** Makes the region read-only for every client, for good. */
  public void seal() {
    client.seal(descriptor);
  }

  /** Lets go of the region on behalf of its owner, and closes it. */
  public void release() {
    client.release(descriptor);
    close();
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      client.close(descriptor);
    }
  }
}
