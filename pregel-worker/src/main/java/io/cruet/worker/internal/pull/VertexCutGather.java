package io.cruet.worker.internal.pull;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.vertexcut.EdgePartition;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.message.Outbox;
import java.util.function.IntFunction;

/**
 * The half of a superstep that a vertex cut adds: broadcasts cross one part's edges, and leave as a
 * partial result for each target.
 */
public final class VertexCutGather {
  private final MessageContext context;
  private final BroadcastTables tables;
  private final EdgePartition part;

  public VertexCutGather(MessageContext context, BroadcastTables tables, EdgePartition part) {
    this.context = context;
    this.tables = tables;
    this.part = part;
  }

  /**
   * Sends the broadcasts in the tables along this part's edges. Each thread gets its outbox from
   * the function.
   */
  public void run(IntFunction<Outbox> outboxes) {
    boolean directed = context.graph().header().directed();
    BroadcastTable out = tables.along(Direction.OUT);
    BroadcastTable in = directed ? tables.along(Direction.IN) : out;
    context
        .pool()
        .forRanges(
            part.sourceCount(),
            256,
            (thread, from, to) -> {
              Outbox outbox = outboxes.apply(thread);
              for (int i = from; i < to; i++) {
                if (out.hasSent(part.source(i))) {
                  forwards(i, out.words[part.source(i)], outbox);
                }
                if (in.active) {
                  backwards(i, in, directed, outbox);
                }
              }
            });
  }

  private void forwards(int index, long word, Outbox outbox) {
    for (int edge = part.start(index); edge < part.start(index + 1); edge++) {
      outbox.add(part.target(edge), context.loops().alongEdge(word, part.weight(edge)));
    }
  }

  /**
   * Sends from the edges' targets to their source. It skips an undirected loop, which has carried
   * its message forwards already.
   */
  private void backwards(int index, BroadcastTable table, boolean directed, Outbox outbox) {
    int source = part.source(index);
    for (int edge = part.start(index); edge < part.start(index + 1); edge++) {
      int target = part.target(edge);
      if (table.hasSent(target) && (directed || target != source)) {
        outbox.add(source, context.loops().alongEdge(table.words[target], part.weight(edge)));
      }
    }
  }
}
