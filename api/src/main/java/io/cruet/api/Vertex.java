package io.cruet.api;

import io.cruet.api.internal.Cursor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A vertex program with values and messages of any type. Kryo copies them, with no registration.
 * For plain numbers, {@link LongVertex} and {@link DoubleVertex} are much faster.
 *
 * <p><b>One object serves many vertices, so its fields are not per-vertex state.</b> Keep that in
 * {@link #value}.
 *
 * @param <V> the type of a vertex's value
 * @param <M> the type of a message, which is copied when sent, and must not be null
 */
public abstract non-sealed class Vertex<V, M> extends VertexProgram {
  protected Vertex() {}

  /**
   * Runs in each superstep for each vertex that is awake or has messages. The messages are those
   * sent in the superstep before, in no fixed order. They are this vertex's own copies, to keep or
   * to change; the iterable is valid only during this call.
   */
  public abstract void compute(Iterable<M> messages);

  /**
   * Returns how to merge two messages, or null for none. With one, a vertex gets at most one
   * message.
   */
  public @Nullable Combiner<M> combiner() {
    return null;
  }

  /** Returns what an edge does to a broadcast that crosses it, or null if it does nothing. */
  public @Nullable EdgeFunction<M> edgeFunction() {
    return null;
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofObject("value", this::value));
  }

  /** Returns this vertex's value, which starts as null. It may be changed in place. */
  @SuppressWarnings("unchecked") // Only setValue stores it.
  public final @Nullable V value() {
    return (V) cursor().object();
  }

  /** Sets this vertex's value, which no other vertex may share unless it is immutable. */
  public final void setValue(@Nullable V value) {
    cursor().setObject(value);
  }

  /** Broadcasts along every out-edge. */
  public final void sendToNeighbors(M message) {
    cursor().broadcastObject(Cursor.Way.OUT, message);
  }

  /** Broadcasts backwards along every in-edge. */
  public final void sendToInNeighbors(M message) {
    cursor().broadcastObject(Cursor.Way.IN, message);
  }

  /** Broadcasts along every edge, whichever way it points. An undirected edge carries it once. */
  public final void sendToAllNeighbors(M message) {
    cursor().broadcastObject(Cursor.Way.BOTH, message);
  }

  /** Sends to any vertex. The edge function does not apply. */
  public final void sendTo(long id, M message) {
    cursor().sendObject(id, message);
  }
}
