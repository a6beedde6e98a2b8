package io.cruet.worker.internal.exchange;

import io.cruet.protocol.internal.RowRef;
import io.cruet.store.Batch;
import io.cruet.store.Mapping;
import io.cruet.store.Region;
import io.cruet.worker.internal.message.PairSource;
import io.cruet.worker.internal.state.VertexSpan;
import org.jspecify.annotations.Nullable;

/**
 * Reads one of the two regions to which a partition writes its rows. It stays mapped for as long as
 * the partition uses that region.
 */
final class RowReader implements PairSource, AutoCloseable {
  RowIndex index = new RowIndex(0);
  private final Region<long[]> region;
  private final Mapping<long[]> mapping;
  private final RowPrefetch prefetch;

  RowReader(Region<long[]> region) {
    this.region = region;
    this.mapping = region.map();
    this.prefetch = new RowPrefetch(mapping);
  }

  /** Starts reading the index of what has just been posted. */
  void refresh(RowRef row, Batch batch) {
    if (index.slices() != row.slices()) {
      index = new RowIndex(row.slices());
    }
    index.read(mapping, batch);
  }

  /** Starts fetching the pairs of some slices, so that they arrive while other work goes on. */
  void prefetch(int firstSlice, int endSlice) {
    prefetch.start(
        index.pairsStart(Math.min(firstSlice, index.slices())),
        index.pairsStart(Math.min(endSlice, index.slices())));
  }

  public String name() {
    return region.name();
  }

  public Mapping<long[]> mapping() {
    return mapping;
  }

  @Override
  public boolean hasPairs(int slice) {
    return slice < index.slices() && index.pairsStart(slice + 1) > index.pairsStart(slice);
  }

  @Override
  public void readPairs(int slice, @Nullable VertexSpan only, long[] buffer, Visitor visitor) {
    if (!hasPairs(slice)) {
      return;
    }
    long end = index.pairsStart(slice + 1);
    for (long offset = index.pairsStart(slice); offset < end; offset += buffer.length) {
      int length = (int) Math.min(buffer.length, end - offset);
      prefetch.read(offset, buffer, length);
      visitor.visit(buffer, only == null ? length : keep(only, buffer, length));
    }
  }

  private static int keep(VertexSpan span, long[] pairs, int length) {
    int kept = 0;
    for (int i = 0; i < length; i += 2) {
      if (pairs[i] >= span.start() && pairs[i] < span.end()) {
        pairs[kept++] = pairs[i];
        pairs[kept++] = pairs[i + 1];
      }
    }
    return kept;
  }

  @Override
  public void close() {
    region.close();
  }
}
