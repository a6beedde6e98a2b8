package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import io.cruet.store.StoreException;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.LatestMessageChannel;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The state of a master that has been elected leader, including the channel on which only the
 * leader may post directives.
 */
final class LeaderContext {
  private static final int SERIAL_BITS = 40;
  private static final int SEQUENCE_DIGITS = 10;

  final ClusterLink link;
  final RecoveryTimeouts timeouts;
  final ProtocolCodec codec = new ProtocolCodec();

  /** Whether this process has ever seen a worker. If it has, a job waits longer for one to join. */
  final AtomicBoolean hadWorkers;

  final MasterMetrics metrics;

  private final String node;
  private final LatestMessageChannel channel;
  private long order;

  /**
   * Creates the context for the master that won the election with {@code node}. Envelope numbers
   * start from that node's ZooKeeper sequence number, so a later leader's are always higher.
   */
  LeaderContext(
      ClusterLink link,
      String node,
      RecoveryTimeouts timeouts,
      AtomicBoolean hadWorkers,
      MasterMetrics metrics) {
    this.metrics = metrics;
    this.link = link;
    this.node = node;
    this.timeouts = timeouts;
    this.hadWorkers = hadWorkers;
    this.channel =
        new LatestMessageChannel(link.zooKeeper(), Envelope.DIRECTIVES, link.store().clientName());
    this.order = Long.parseLong(node.substring(node.length() - SEQUENCE_DIGITS)) << SERIAL_BITS;
  }

  /**
   * Posts an envelope and applies the operations in {@code also} in one ZooKeeper transaction, or
   * throws.
   */
  synchronized void post(
      JobRecord.Request job, byte[] body, boolean last, ZooKeeperSession.Steps also) {
    if (!channel.post(
        new Envelope(job.namespace(), job.graph(), ++order, body).toBytes(), node, last, also)) {
      throw new StoreException(
          StoreException.Reason.FENCED, "this master may no longer direct the job");
    }
  }

  /** Tells the workers to stop working on a job. */
  void callOff(JobRecord.Request job) {
    post(job, new byte[0], true, step -> List.of());
  }
}
