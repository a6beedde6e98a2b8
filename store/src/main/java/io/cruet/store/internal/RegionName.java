package io.cruet.store.internal;

/** A region's full name. */
public record RegionName(String namespace, String region) {
  @Override
  public String toString() {
    return namespace + "/" + region;
  }
}
