package io.cruet.store;

import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.StoreClient;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * An open region, which is a named array in the store. Its memory is not freed while it is open.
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

  /**
   * Returns a mapping for reading and writing this region. It is valid until this region is closed.
   */
  public Mapping<A> map() {
    return new Mapping<>(descriptor, type, client.attach(descriptor, type), false);
  }

  /**
   * Returns a mapping whose writes are private to it, which works on a sealed region too. The first
   * write to a chunk copies that chunk to the heap; other chunks are still read from the store.
   */
  public Mapping<A> mapCopyOnWrite() {
    return new Mapping<>(descriptor, type, client.attach(descriptor, type), true);
  }

  /** Makes the region permanently read-only for every client. */
  public void seal() {
    client.seal(descriptor);
  }

  /**
   * Gives up the owner's claim on the region, and closes it. It is freed once no reader has it
   * open.
   */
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
