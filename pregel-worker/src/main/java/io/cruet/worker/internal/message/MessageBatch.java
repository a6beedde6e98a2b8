package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.Arrays;

/**
 * The messages that some senders' broadcasts become, side by side: a target and a word for each
 * edge. Laying them out first lets every later step be one flat loop, whose cache misses overlap
 * and whose end is predicted, where a loop over each sender's few edges would stall on both.
 */
final class MessageBatch {
  static final int CAPACITY = 1024;

  /**
   * For a sender with no more edges than this, exactly this many are copied, so that no branch
   * depends on its degree.
   */
  private static final int FEW_EDGES = 4;

  final int[] targets = new int[CAPACITY + FEW_EDGES];
  final long[] words = new long[targets.length];
  final double[] weights = new double[targets.length];
  int size;

  private final EdgeReader edges;
  private final MessageLoops loops;

  MessageBatch(EdgeReader edges, MessageLoops loops) {
    this.edges = edges;
    this.loops = loops;
  }

  /**
   * Fills the batch with the senders' next messages. {@link SenderList#locate} must have been
   * called. When there are no more, it empties the list and returns false.
   */
  boolean fillFrom(SenderList senders) {
    size = 0;
    int next = senders.next;
    while (next < senders.size && size < CAPACITY) {
      long start = senders.starts[next];
      long end = senders.ends[next];
      int copied = start == end ? 0 : copy(start, end, senders.words[next]);
      senders.starts[next] = start + copied;
      next += start + copied == end ? 1 : 0;
    }
    senders.next = next;
    if (size == 0) {
      senders.clear();
    } else if (loops.usesEdges()) {
      loops.alongEdges(words, weights, size);
    }
    return size > 0;
  }

  /**
   * Adds messages for as many of the edges from one offset up to another as fit and lie in one
   * block, and returns how many.
   */
  private int copy(long start, long end, long word) {
    int at = size;
    int count = Math.min(edges.runLength(start, end), CAPACITY - at);
    int[] neighbors = edges.neighborBlock(start);
    int from = edges.neighborIndex(start);
    if (count <= FEW_EDGES && from + FEW_EDGES <= neighbors.length) {
      for (int i = 0; i < FEW_EDGES; i++) {
        targets[at + i] = neighbors[from + i];
        words[at + i] = word;
      }
    } else {
      System.arraycopy(neighbors, from, targets, at, count);
      Arrays.fill(words, at, at + count, word);
    }
    if (loops.usesEdges()) {
      edges.copyWeights(start, count, weights, at);
    }
    size = at + count;
    return count;
  }

  /** Moves the messages for vertices outside a span to an outbox. */
  void sendAwayOutside(VertexSpan span, Outbox outbox) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (targets[i] < span.start() || targets[i] >= span.end()) {
        outbox.add(targets[i], words[i]);
      } else {
        targets[kept] = targets[i];
        words[kept++] = words[i];
      }
    }
    size = kept;
  }

  /**
   * Drops the messages for vertices whose bits are set, in a bitmap that starts at an id. A branch
   * here could not be predicted, so the loop has none.
   */
  void dropFor(long[] vertices, int base) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int target = targets[i];
      targets[kept] = target;
      words[kept] = words[i];
      kept += (int) (~vertices[(target - base) >>> 6] >>> target) & 1;
    }
    size = kept;
  }
}
