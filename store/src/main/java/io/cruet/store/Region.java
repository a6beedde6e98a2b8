package io.cruet.store;

import io.cruet.store.internal.Descriptor;
import io.cruet.store.internal.Session;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A reader's hold on a region: the memory stays until this is closed.
 *
 * @param <A> the array type that carries the region's elements
 */
public final class Region<A> implements AutoCloseable {
  private final Session session;
  private final ElementType<A> type;
  private final Descriptor descriptor;
  private final AtomicBoolean closed = new AtomicBoolean();

  Region(Session session, ElementType<A> type, Descriptor descriptor) {
    this.session = session;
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
    return new Mapping<>(descriptor, type, session.attach(descriptor, type), false);
  }

  /**
   * As {@link #map}, but writes stay in the mapping, and nobody else sees them. It works on a
   * sealed region too. The first write to a chunk copies that chunk to the heap; the others still
   * show the store.
   */
  public Mapping<A> mapCopyOnWrite() {
    return new Mapping<>(descriptor, type, session.attach(descriptor, type), true);
  }

  /** Makes the region read-only for every client, for good. */
  public void seal() {
    session.seal(descriptor);
  }

  /** Lets go of the region on behalf of its owner, and closes it. */
  public void release() {
    session.release(descriptor);
    close();
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      session.close(descriptor);
    }
  }
}
