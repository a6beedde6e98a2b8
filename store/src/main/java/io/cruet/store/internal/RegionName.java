package io.cruet.store.internal;

import org.jspecify.annotations.Nullable;

/** A region's full name. */
public record RegionName(String namespace, String region) {
  @Override
  public String toString() {
    return namespace + "/" + region;
  }

  /** Written out, like {@link #hashCode}, because the generated methods are slow on first use. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RegionName that
        && namespace.equals(that.namespace)
        && region.equals(that.region);
  }

  @Override
  public int hashCode() {
    return 31 * namespace.hashCode() + region.hashCode();
  }
}
