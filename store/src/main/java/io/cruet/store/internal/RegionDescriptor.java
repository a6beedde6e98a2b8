package io.cruet.store.internal;

import io.cruet.store.ElementType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes how a region is striped. The region is cut into fixed-size <em>chunks</em>, which are
 * dealt round-robin to its {@code k} servers. One server's chunks form an <em>extent</em>, so chunk
 * {@code i} of the region is chunk {@code i / k} of extent {@code i % k}.
 *
 * @param id a random number that is never reused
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

  /** Written out, like {@link #hashCode}, because the generated methods are slow on first use. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RegionDescriptor that
        && id == that.id
        && name.equals(that.name)
        && type.equals(that.type)
        && length == that.length
        && chunkLength == that.chunkLength
        && servers.equals(that.servers);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(id);
  }
}
