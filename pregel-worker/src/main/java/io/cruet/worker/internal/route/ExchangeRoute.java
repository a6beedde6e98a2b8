package io.cruet.worker.internal.route;

import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.exchange.RowWriter;
import io.cruet.worker.internal.message.Broadcasts;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.message.SentMessages;
import io.cruet.worker.internal.objects.PayloadBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The route for all that leaves a partition: its row of the mailbox matrix. Dense broadcasts go
 * there as one word for each sender, for every partition to pull over its own in-edges. So do the
 * messages that other routes have left in the outboxes.
 */
final class ExchangeRoute implements MessageRoute {
  private final MessageContext context;
  private final RowWriter row;
  private final List<RowWriter.Pulled> toBePulled = new ArrayList<>();

  ExchangeRoute(MessageContext context, RowWriter row) {
    this.context = context;
    this.row = row;
  }

  @Override
  public void send(Broadcasts broadcasts) {
    toBePulled.add(new RowWriter.Pulled(broadcasts.inBuffer(), broadcasts.edges()));
    context.counters().note(Counter.PULLED_STEPS);
  }

  /** Writes the row, and returns where it is, or null if there is nothing to write. */
  @Nullable RowRef finish(
      int superstep, boolean outboxesUsed, PayloadBuffer pages, SentMessages sent) {
    if (!outboxesUsed
        && toBePulled.isEmpty()
        && pages.isEmpty()
        && sent.changes.isEmpty()
        && sent.shared.isEmpty()) {
      return null;
    }
    RowRef written = row.post(superstep, toBePulled, pages, sent.changes, sent.shared);
    toBePulled.clear();
    return written;
  }
}
