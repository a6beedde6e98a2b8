package io.cruet.worker.internal.route;

import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.message.Broadcasts;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.pull.BroadcastTables;

/**
 * The route for dense supersteps of a partition that has every vertex. Its buffer of broadcasts and
 * the table that the vertices have just read change places, so nothing is copied. In the next
 * superstep a puller gathers each vertex's messages over its in-edges just before it runs.
 */
record PullRoute(MessageContext context, BroadcastTables tables) implements MessageRoute {
  @Override
  public void send(Broadcasts broadcasts) {
    tables.along(broadcasts.direction).adopt(broadcasts.inBuffer(), broadcasts.edges());
    context.counters().note(Counter.PULLED_STEPS);
    context.counters().note(Counter.SHORTCUT_STEPS);
  }
}
