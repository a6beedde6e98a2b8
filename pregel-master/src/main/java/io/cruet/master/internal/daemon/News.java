package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.cluster.Letter;

/** What ZooKeeper's event thread passes on to a running job. */
sealed interface News {
  /** A list of members may have changed. */
  enum Change implements News {
    WORKERS,
    SERVERS
  }

  record Mail(Letter letter) implements News {}
}
