package io.cruet.api;

import io.cruet.api.internal.Cursor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A vertex program whose values and messages are {@code long}s. Nothing is boxed or allocated.
 *
 * <p><b>One object serves many vertices, so its fields are not per-vertex state.</b> Keep that in
 * {@link #value}.
 */
public abstract non-sealed class LongVertex extends VertexProgram {
  protected LongVertex() {}

  /**
   * Runs in each superstep for each vertex that is awake or has messages. The messages are those
   * sent in the superstep before, in no fixed order. Those that are not read are dropped, and cost
   * less.
   */
  public abstract void compute(LongMessages messages);

  /**
   * Returns how to merge two messages, or null for none. With one, a vertex gets at most one
   * message.
   */
  public @Nullable LongCombiner combiner() {
    return null;
  }

  /** Returns what an edge does to a broadcast that crosses it, or null if it does nothing. */
  public @Nullable LongEdgeFunction edgeFunction() {
    return null;
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofLong("value", this::value));
  }

  /** Returns this vertex's value, which starts at 0. */
  public final long value() {
    return cursor().word();
  }

  public final void setValue(long value) {
    cursor().setWord(value);
  }

  /** Broadcasts along every out-edge. */
  public final void sendToNeighbors(long message) {
    cursor().broadcastWord(Cursor.Way.OUT, message);
  }

  /** Broadcasts backwards along every in-edge. */
  public final void sendToInNeighbors(long message) {
    cursor().broadcastWord(Cursor.Way.IN, message);
  }

  /** Broadcasts along every edge, whichever way it points. An undirected edge carries it once. */
  public final void sendToAllNeighbors(long message) {
    cursor().broadcastWord(Cursor.Way.BOTH, message);
  }

  /** Sends to any vertex. The edge function does not apply. */
  public final void sendTo(long id, long message) {
    cursor().sendWord(id, message);
  }
}
