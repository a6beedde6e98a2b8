package io.cruet.worker.internal.exchange;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.store.Batch;
import io.cruet.store.Mapping;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.state.VertexSpan;

/**
 * The head of a row, which says where its parts are. A row is one region of words:
 *
 * <pre>
 * index       where each slice's pairs start, and where the last ends; for each direction: where
 *             its broadcasts start or 0, the senders' range, the number of edges that they cover
 *             and their edition (see BroadcastBuffer); and the writer's attempt number
 * broadcasts  for each direction: the bitmap of senders, any stamps, and a word for every slot
 * pairs       target and word, slice by slice
 * updates     requests to change the graph, then new values of shared fields
 * </pre>
 */
public final class RowIndex {
  private static final int BROADCAST_FIELDS = 5;

  private final int slices;
  private final long[] words;

  RowIndex(int slices) {
    this.slices = slices;
    this.words = new long[this.slices + 2 + 2 * BROADCAST_FIELDS];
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

  public long broadcastsStart(Direction direction) {
    return words[fields(direction)];
  }

  public VertexSpan broadcastsSpan(Direction direction) {
    return new VertexSpan((int) words[fields(direction) + 1], (int) words[fields(direction) + 2]);
  }

  public long broadcastsEdges(Direction direction) {
    return words[fields(direction) + 3];
  }

  public long broadcastsEdition(Direction direction) {
    return words[fields(direction) + 4];
  }

  void setBroadcasts(BroadcastBuffer broadcasts, long offset, long edges) {
    int at = fields(broadcasts.direction);
    words[at] = offset;
    words[at + 1] = broadcasts.span.start();
    words[at + 2] = broadcasts.span.end();
    words[at + 3] = edges;
    words[at + 4] = broadcasts.edition;
  }

  /** Starts a row with no broadcasts. */
  void reset(long attempt) {
    words[fields(Direction.OUT)] = 0;
    words[fields(Direction.IN)] = 0;
    words[words.length - 1] = attempt;
  }

  public long attempt() {
    return words[words.length - 1];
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
