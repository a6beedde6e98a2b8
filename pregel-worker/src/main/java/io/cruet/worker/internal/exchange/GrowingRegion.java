package io.cruet.worker.internal.exchange;

import static java.util.Objects.requireNonNull;

import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import org.jspecify.annotations.Nullable;

/** A region that is replaced by a larger one, under a new name, when it is too small. */
public final class GrowingRegion<A> implements AutoCloseable {
  private final Namespace namespace;
  private final String owner;
  private final String prefix;
  private final ElementType<A> type;
  private @Nullable Region<A> region;
  private @Nullable Mapping<A> mapping;
  private int generation;

  public GrowingRegion(Namespace namespace, String owner, String suffix, ElementType<A> type) {
    this.namespace = namespace;
    this.owner = owner;
    this.prefix = owner + suffix;
    this.type = type;
  }

  /**
   * Returns a mapping of at least that length. Its contents last only while its name stays the
   * same.
   */
  public Mapping<A> atLeast(long length) {
    if (region == null || region.length() < length) {
      if (region != null) {
        region.release();
      }
      region =
          namespace.allocate(
              prefix + "." + generation++,
              type,
              length + Math.min(length, 1 << 16) + length / 8,
              owner);
      mapping = region.map();
    }
    return requireNonNull(mapping);
  }

  public long length() {
    return requireNonNull(region).length();
  }

  public String name() {
    return requireNonNull(region).name();
  }

  @Override
  public void close() {
    if (region != null) {
      region.close();
    }
  }
}
