package io.cruet.store.internal;

import io.cruet.store.ElementType;
import java.util.List;

/**
 * Where a region lies. With {@code k} extents, chunk {@code i} is chunk {@code i / k} of extent
 * {@code i % k}.
 */
public record Descriptor(
    RegionName name, ElementType<?> type, long length, int chunkLength, List<Extent> extents) {}
