package io.cruet.store.internal;

import io.cruet.store.ElementType;
import java.util.List;

/**
 * Where a region lies. Each of its {@code k} servers holds one <em>extent</em>, and chunk {@code i}
 * is chunk {@code i / k} of extent {@code i % k}.
 *
 * @param id is random, and never used again
 */
public record RegionDescriptor(
    long id,
    RegionName name,
    ElementType<?> type,
    long length,
    int chunkLength,
    List<String> servers) {
  /** Returns the number of elements in an extent. */
  public long extentLength(int extent) {
    long stripe = (long) servers.size() * chunkLength;
    return length / stripe * chunkLength
        + Math.max(0, Math.min(chunkLength, length % stripe - (long) extent * chunkLength));
  }
}
