package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.cluster.Envelope;

/** What ZooKeeper's event thread passes on to a running job. */
sealed interface JobEvent {
  /** A list of members may have changed. */
  enum Change implements JobEvent {
    WORKERS,
    SERVERS
  }

  record ReportArrived(Envelope envelope) implements JobEvent {}
}
