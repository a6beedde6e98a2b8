package io.cruet.worker.internal.pull;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.message.GatherWindow;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Every partition's broadcasts in one direction, by sender, for a worker's vertices to pull. */
public final class BroadcastTable {
  public final Direction direction;

  /**
   * Each sender's word, and a bit for each vertex that has sent. Both are empty until first used.
   */
  public long[] words = new long[0];

  public long[] senders = new long[0];

  /** Whether any vertex has broadcast. */
  boolean active;

  /** Whether every vertex with edges has sent, so that a pull need not look at {@link #senders}. */
  boolean full;

  /** Which edges and senders the worker's vertices pull from, or null before the first pull. */
  @Nullable PullFootprint footprint;

  /** Does the whole pull ahead of time if the job uses a grid, and is null otherwise. */
  final @Nullable GridSweep sweep;

  /** The same broadcasts for an accelerator, or null if there are none. */
  @Nullable BroadcastSnapshot forDevices;

  private final MessageContext context;
  private long adoptedEdges;

  BroadcastTable(MessageContext context, Direction direction) {
    this.context = context;
    this.direction = direction;
    this.sweep =
        context.strategy().layout() == ExecutionStrategy.Layout.GRID
            ? new GridSweep(context, this)
            : null;
  }

  boolean hasSent(int id) {
    return active && (senders[id >>> 6] & 1L << id) != 0;
  }

  /**
   * Takes the broadcasts of a partition that has every vertex, for the next superstep, and gives it
   * the old arrays to fill.
   */
  public void adopt(BroadcastBuffer all, long edges) {
    allocate();
    long[] oldWords = words;
    long[] oldSenders = senders;
    words = all.words;
    senders = all.senders;
    all.words = oldWords;
    all.senders = oldSenders;
    all.clear();
    adoptedEdges = edges;
  }

  private void allocate() {
    if (words.length == 0) {
      words = context.arrays().take(context.graph().vertexCount());
      senders = new long[(words.length + 63) >>> 6];
    }
  }

  /**
   * Starts a superstep in which the vertices of a span pull.
   *
   * @param postedEdges how many edges the broadcasts in the mailbox matrix cover. If there are any,
   *     the caller must copy them in
   */
  public void open(VertexSpan readers, long postedEdges) {
    long edges = adoptedEdges + postedEdges;
    adoptedEdges = 0;
    active = edges > 0;
    full = edges == context.graph().header().arcs();
    if (active && (footprint == null || !footprint.span.equals(readers))) {
      footprint = new PullFootprint(context, direction.reverse(), readers);
    }
    if (postedEdges > 0) {
      allocate();
      Arrays.fill(senders, 0);
    }
    forDevices = active ? new BroadcastSnapshot(words, senders, full) : null;
  }

  /**
   * Returns which edges and senders the worker's vertices pull from. The table must be open and
   * have broadcasts. The result is a new object whenever the range of those vertices changes.
   */
  public PullFootprint footprint() {
    return requireNonNull(footprint);
  }

  /** Fills a window with the broadcasts that cross the edges from one offset on. */
  void fill(GatherWindow window, long offset, long limit) {
    window.fill(offset, limit, words, full ? null : senders);
  }
}
