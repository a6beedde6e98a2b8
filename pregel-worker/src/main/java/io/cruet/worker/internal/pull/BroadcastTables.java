package io.cruet.worker.internal.pull;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.SparseIndex;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.state.ActiveVertices;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A worker's two {@link BroadcastTable}s: of broadcasts along out-edges, and along in-edges. */
public final class BroadcastTables {
  private final MessageContext context;
  private final BroadcastTable outward;
  private final BroadcastTable inward;
  private final List<BroadcastTable> both;

  /** Null unless vertices finish early. */
  private final @Nullable ConvergenceTracker convergence;

  public BroadcastTables(MessageContext context) {
    this.context = context;
    this.outward = new BroadcastTable(context, Direction.OUT);
    this.inward = new BroadcastTable(context, Direction.IN);
    this.both = List.of(outward, inward);
    this.convergence =
        context.strategy().insistsOn(Technique.FINISH_EARLY)
            ? new ConvergenceTracker(context.graph())
            : null;
  }

  public BroadcastTable along(Direction direction) {
    return direction == Direction.OUT ? outward : inward;
  }

  /** Returns whether there are broadcasts to pull. */
  public boolean isPulling() {
    return outward.active || inward.active;
  }

  /**
   * Does what must precede a pull, once the tables are loaded: it sweeps a grid, and starts the
   * superstep for the {@link ConvergenceTracker}.
   *
   * @param asBefore whether the same vertices pulled in the superstep before, in the same phase
   */
  public void prepare(VertexSpan readers, boolean asBefore) {
    for (BroadcastTable table : both) {
      if (table.active && table.sweep != null) {
        table.sweep.run(readers);
      }
    }
    if (convergence != null) {
      convergence.begin(
          isPulling() && both.stream().allMatch(table -> !table.active || table.full), asBefore);
    }
  }

  /** Marks as active each group of a span that may have a message to pull. */
  public void markPullers(VertexSpan span, ActiveVertices active) {
    for (BroadcastTable table : both) {
      if (table.active && span.start() < span.end()) {
        SparseIndex index = table.footprint().index;
        for (int word = 0; word < active.words(); word++) {
          long groups =
              VertexSpan.bits(
                  Math.max(span.firstGroup(), word << 6),
                  Math.min(span.groups(), (word << 6) + 64));
          active.markGroups(
              word,
              index == null ? groups : groups & index.groupsAround(span.base() + (word << 12)));
        }
        if (index != null) {
          context.counters().note(Counter.INDEXED_STEPS);
        }
      }
    }
  }

  /** Returns the broadcasts in a direction for an accelerator, if there are any. */
  public Optional<BroadcastSnapshot> snapshot(Direction direction) {
    return Optional.ofNullable(along(direction).forDevices);
  }

  /** Returns a reader for one thread, which adds to that thread's counters. */
  public MessageReader newReader(WorkCounters counters) {
    return context.combines()
        ? new CombinedMessages(context, both, convergence, counters)
        : new UncombinedMessages(context, both, counters);
  }
}
