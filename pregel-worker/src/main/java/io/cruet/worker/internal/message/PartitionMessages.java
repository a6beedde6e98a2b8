package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.worker.internal.state.VertexState;

/** One partition's incoming messages, and the broadcasts that it has made in this superstep. */
public record PartitionMessages(Inbox inbox, Broadcasts outward, Broadcasts inward) {
  public static PartitionMessages of(VertexState state, MessageContext context) {
    return new PartitionMessages(
        new Inbox(state, context),
        new Broadcasts(state.span, Direction.OUT, context),
        new Broadcasts(state.span, Direction.IN, context));
  }

  public Broadcasts broadcasts(Direction direction) {
    return direction == Direction.OUT ? outward : inward;
  }
}
