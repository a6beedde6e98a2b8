package io.cruet.worker.internal.compute;

import io.cruet.api.PartitionView;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.worker.internal.state.VertexState;

/** A partition as a program's hooks see it. It moves the first lane's cursor. */
record HookView(
    VertexState state,
    MutableTopology topology,
    VertexCursor cursor,
    CancellationToken cancellation,
    boolean versioned)
    implements PartitionView {
  @Override
  public long start() {
    return state.span.start();
  }

  @Override
  public long end() {
    return Math.min(state.span.end(), topology.idLimit());
  }

  @Override
  public boolean contains(long id) {
    return id >= start() && id < end() && topology.exists(id);
  }

  @Override
  public void moveTo(long id) {
    cancellation.check();
    if (!contains(id)) {
      throw new IllegalArgumentException(
          "id "
              + id
              + " is not a vertex of this partition, which runs from "
              + start()
              + " up to "
              + end());
    }
    if (versioned) {
      state.touch((int) id);
    }
    cursor.visit((int) id);
  }
}
