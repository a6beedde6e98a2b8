package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.cluster.Letter;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.store.StoreException;
import io.cruet.store.internal.trust.Timing;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Keeper;
import io.cruet.store.internal.zk.Postbox;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** What a master has once it leads, above all the right to post directives. */
final class Leadership {
  private static final int SERIAL_BITS = 40;
  private static final int SEQUENCE_DIGITS = 10;

  final ClusterLink link;
  final Timing timing;
  final Messages messages = new Messages();

  /** Whether this process has ever seen a worker. If it has, others may be on their way. */
  final AtomicBoolean hadWorkers;

  final MasterFigures figures;

  private final String node;
  private final Postbox postbox;
  private long order;

  /**
   * The node is the one by which it won. ZooKeeper has numbered that, so a later leader's letters
   * rank higher.
   */
  Leadership(
      ClusterLink link,
      String node,
      Timing timing,
      AtomicBoolean hadWorkers,
      MasterFigures figures) {
    this.figures = figures;
    this.link = link;
    this.node = node;
    this.timing = timing;
    this.hadWorkers = hadWorkers;
    this.postbox = new Postbox(link.keeper(), Letter.DIRECTIVES, link.store().clientName());
    this.order = Long.parseLong(node.substring(node.length() - SEQUENCE_DIGITS)) << SERIAL_BITS;
  }

  /** Posts a letter and takes some further steps, all or none, or throws. */
  synchronized void post(JobRecord.Request job, byte[] body, boolean last, Keeper.Steps also) {
    if (!postbox.post(
        new Letter(job.namespace(), job.graph(), ++order, body).toBytes(), node, last, also)) {
      throw new StoreException(
          StoreException.Reason.FENCED, "this master may no longer direct the job");
    }
  }

  /** Lets the workers go. */
  void callOff(JobRecord.Request job) {
    post(job, new byte[0], true, step -> List.of());
  }
}
