package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.layout.Direction;
import io.cruet.store.Batch;
import io.cruet.store.Mapping;

/**
 * The head of a row, which says where its parts are. A row is one region of words:
 *
 * <pre>
 * index       where each slice's pairs start, and where the last ends;
 *             then for each direction: where its broadcasts start or 0, the senders' range, and
 *             the number of edges that they cover
 * pairs       target and word, slice by slice
 * broadcasts  for each direction: the bitmap of senders, then a word for every slot
 * bulletins   requests to change the graph, then new values of shared fields
 * </pre>
 */
final class RowIndex {
  private static final int BROADCAST_FIELDS = 4;

  private final int slices;
  private final long[] words;

  RowIndex(int slices) {
    this.slices = slices;
    this.words = new long[this.slices + 1 + 2 * BROADCAST_FIELDS];
  }

  int slices() {
    return slices;
  }

  int length() {
    return words.length;
  }

  /** Returns where a slice's pairs start, which is where those of the one before end. */
  long pairsStart(int slice) {
    return words[slice];
  }

  void setPairsStart(int slice, long offset) {
    words[slice] = offset;
  }

  long broadcastsStart(Direction direction) {
    return words[fields(direction)];
  }

  Span broadcastsSpan(Direction direction) {
    return new Span((int) words[fields(direction) + 1], (int) words[fields(direction) + 2]);
  }

  long broadcastsEdges(Direction direction) {
    return words[fields(direction) + 3];
  }

  void setBroadcasts(Direction direction, long offset, Span span, long edges) {
    int at = fields(direction);
    words[at] = offset;
    words[at + 1] = span.start();
    words[at + 2] = span.end();
    words[at + 3] = edges;
  }

  private int fields(Direction direction) {
    return slices + 1 + (direction == Direction.OUT ? 0 : BROADCAST_FIELDS);
  }

  void read(Mapping<long[]> row, Batch batch) {
    row.read(0, words, 0, words.length, batch);
  }

  void write(Mapping<long[]> row, Batch batch) {
    row.write(0, words, 0, words.length, batch);
  }
}
