package io.cruet.apps;

import io.cruet.api.Parameter;
import java.util.Arrays;
import java.util.List;

/**
 * Tells whether a vertex is among a search's sources, with no boxing. Each program object has its
 * own.
 */
final class SourceSet {
  private final Parameter<List<Long>> sources;

  /** Empty until first use, as a parameter has no value in a constructor. */
  private long[] sorted = {};

  SourceSet(Parameter<List<Long>> sources) {
    this.sources = sources;
  }

  boolean contains(long id) {
    if (sorted.length == 0) {
      load();
    }
    return id >= sorted[0]
        && id <= sorted[sorted.length - 1]
        && Arrays.binarySearch(sorted, id) >= 0;
  }

  private void load() {
    long[] ids = new long[sources.get().size()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = sources.get().get(i);
    }
    Arrays.sort(ids);
    sorted = ids;
  }
}
