package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.worker.internal.state.VertexSpan;
import org.jspecify.annotations.Nullable;

/**
 * What a partition's vertices have broadcast in one direction in this superstep, before a route
 * takes it. Vertices that ran from a list leave theirs in a list, and those that ran by groups in a
 * buffer with a word for every vertex.
 */
public final class Broadcasts {
  public final Direction direction;
  public final SenderList list = new SenderList();

  private final VertexSpan span;
  private final MessageContext context;

  /** Made on first use, because a job whose supersteps are all sparse may never need it. */
  private @Nullable BroadcastBuffer buffer;

  // How many edges the broadcasts in each form will cross.
  public long listedEdges;
  public long bufferedEdges;

  public Broadcasts(VertexSpan span, Direction direction, MessageContext context) {
    this.span = span;
    this.direction = direction;
    this.context = context;
  }

  /** Returns the buffer. Any thread may call this. */
  public synchronized BroadcastBuffer buffer() {
    if (buffer == null) {
      buffer =
          new BroadcastBuffer(
              span,
              direction,
              context.arrays(),
              !context.broadcastsBypassStore()
                  && context.strategy().allows(Technique.CHANGES_ONLY));
    }
    return buffer;
  }

  public long edges() {
    return listedEdges + bufferedEdges;
  }

  /** Empties the list into the buffer, and returns that. */
  public BroadcastBuffer inBuffer() {
    BroadcastBuffer all = buffer();
    for (int i = 0; i < list.size(); i++) {
      all.put(list.id(i), list.word(i));
    }
    list.clear();
    bufferedEdges += listedEdges;
    listedEdges = 0;
    return all;
  }
}
