package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.cluster.Envelope;

/** An event that ZooKeeper's event thread passes to a running job. */
sealed interface JobEvent {
  /** The set of workers or of memory servers may have changed. */
  enum Change implements JobEvent {
    WORKERS,
    SERVERS
  }

  record ReportArrived(Envelope envelope) implements JobEvent {}
}
