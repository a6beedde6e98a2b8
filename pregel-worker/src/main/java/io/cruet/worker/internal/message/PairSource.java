package io.cruet.worker.internal.message;

import io.cruet.worker.internal.state.VertexSpan;
import org.jspecify.annotations.Nullable;

/**
 * Messages from one partition's row, as pairs of target and word, which can be read slice by slice.
 * Threads may read different slices at once.
 */
public interface PairSource {
  /** Takes the first {@code length} words of a buffer of pairs. */
  interface Visitor {
    void visit(long[] pairs, int length);
  }

  boolean hasPairs(int slice);

  /**
   * Reads a slice's pairs a buffer at a time, and passes on those for vertices in a span, or all if
   * that is null.
   */
  void readPairs(int slice, @Nullable VertexSpan only, long[] buffer, Visitor visitor);
}
