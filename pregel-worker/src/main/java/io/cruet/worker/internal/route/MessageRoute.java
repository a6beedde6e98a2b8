package io.cruet.worker.internal.route;

import io.cruet.worker.internal.message.Broadcasts;

/**
 * A way for one partition's broadcasts to reach the far ends of their edges. What arrives is the
 * same on every route.
 */
sealed interface MessageRoute permits PullRoute, PushRoute, ExchangeRoute, EdgeArrayRoute {
  /** Takes a superstep's broadcasts in one direction, after all vertices have run. */
  void send(Broadcasts broadcasts);
}
