package io.cruet.master.internal.daemon;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.persistence.RegionBundles;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import io.cruet.store.StoreException;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.zookeeper.data.Stat;

/**
 * The cluster's job queue, stored in these ZooKeeper nodes:
 *
 * <pre>
 *  /jobs/ID      the job's record, until the job is removed
 *  /queue/ID     exists while the job is queued or running; deleting it cancels the job
 *  /commits/ID   the job's {@link JobProgress}, until the job ends
 * </pre>
 *
 * A job keeps its graph and its own namespace from being freed until it fails or is removed.
 */
public final class JobQueue {
  public static final int MAX_JOBS = 10_000;

  static final String QUEUE = "/queue";
  private static final String JOBS = "/jobs";
  private static final String COMMITS = "/commits";

  private final ClusterLink link;
  private final ZooKeeperSession zooKeeper;
  private final ProtocolCodec codec = new ProtocolCodec();

  public JobQueue(ClusterLink link) {
    this.link = link;
    this.zooKeeper = link.zooKeeper();
    if (!zooKeeper.exists(QUEUE)) {
      zooKeeper.ensure(JOBS, COMMITS, RegionBundles.WANTED, QUEUE);
    }
  }

  public static String pathOf(long id) {
    return JOBS + "/" + id;
  }

  static String progressPath(long id) {
    return COMMITS + "/" + id;
  }

  public static String holderOf(long id) {
    return "job-" + id;
  }

  /** Queues a job and returns its id. The caller must hold the job's namespace and the graph's. */
  public long submit(JobRecord.Request request) {
    byte[] record = codec.encode(JobRecord.queued(request));
    if (record.length > BlobStore.MAX_INLINE_BYTES) {
      throw new BadInputException(
          "the job's parameters take "
              + record.length
              + " bytes, and the limit is "
              + BlobStore.MAX_INLINE_BYTES);
    }
    Stat counter = zooKeeper.call(curator -> curator.setData().forPath(JOBS));
    if (counter.getNumChildren() >= MAX_JOBS) {
      throw new StoreException(
          StoreException.Reason.REFUSED,
          "the cluster has its limit of " + MAX_JOBS + " jobs; remove some with 'cruet cancel'");
    }
    long id = Integer.toUnsignedLong(counter.getVersion());
    boolean queued =
        zooKeeper.transact(
            step ->
                List.of(
                    step.create().forPath(pathOf(id), record),
                    step.create().forPath(progressPath(id), JobProgress.NEW.toBytes()),
                    step.create().forPath(RegionBundles.markOf(request.key())),
                    step.create().forPath(QUEUE + "/" + id),
                    step.create().forPath(NamespaceHolds.path(request.namespace(), holderOf(id))),
                    step.create().forPath(NamespaceHolds.path(request.graph(), holderOf(id)))));
    if (!queued && !zooKeeper.exists(pathOf(id))) {
      throw new StoreException(
          StoreException.Reason.MISSING,
          "the graph was freed when this session lost ZooKeeper; load it again");
    }
    return id;
  }

  public Optional<JobRecord> read(long id) {
    return zooKeeper.read(pathOf(id)).map(this::decode);
  }

  private JobRecord decode(ZooKeeperSession.Node node) {
    return codec.decode(node.data, JobRecord.class);
  }

  public List<Long> all() {
    return idsIn(JOBS);
  }

  List<Long> waiting() {
    return idsIn(QUEUE);
  }

  private List<Long> idsIn(String path) {
    return zooKeeper.children(path).stream().map(Long::valueOf).sorted().toList();
  }

  JobProgress progressOf(long id) {
    return JobProgress.of(
        zooKeeper
            .read(progressPath(id))
            .orElseThrow(() -> new CancellationException("the job has ended"))
            .data);
  }

  void setProgress(long id, JobProgress progress) {
    zooKeeper.attempt(curator -> curator.setData().forPath(progressPath(id), progress.toBytes()));
  }

  /** Records how far a job has come, or returns false if it has been cancelled or has ended. */
  synchronized boolean markRunning(long id, int superstep, String waitingFor, Timeline timeline) {
    return read(id)
        .filter(record -> !record.hasEnded())
        .filter(
            record ->
                zooKeeper.transact(
                    step ->
                        List.of(
                            step.check().forPath(QUEUE + "/" + id),
                            step.setData()
                                .forPath(
                                    pathOf(id),
                                    codec.encode(
                                        JobRecord.running(
                                            record.request(), superstep, waitingFor, timeline))))))
        .isPresent();
  }

  /**
   * Atomically switches a running job to new namespaces, and sets the progress from which it
   * resumes there. If that fails, the job's next retry detects the failure.
   */
  synchronized void move(long id, JobRecord.Request moved, JobProgress progress) {
    JobRecord old = read(id).orElseThrow();
    zooKeeper.transact(
        step ->
            List.of(
                step.delete().forPath(NamespaceHolds.path(old.request().namespace(), holderOf(id))),
                step.create().forPath(NamespaceHolds.path(moved.namespace(), holderOf(id))),
                step.delete().forPath(NamespaceHolds.path(old.request().graph(), holderOf(id))),
                step.create().forPath(NamespaceHolds.path(moved.graph(), holderOf(id))),
                step.setData().forPath(progressPath(id), progress.toBytes()),
                step.setData()
                    .forPath(
                        pathOf(id),
                        codec.encode(
                            JobRecord.running(moved, old.superstep(), "", old.timeline())))));
    if (!read(id).orElseThrow().request().namespace().equals(moved.namespace())) {
      throw new StoreException(StoreException.Reason.MISSING, "its graph has moved again");
    }
    link.holds().collect(old.request().namespace());
    link.holds().collect(old.request().graph());
  }

  /**
   * Records a job's final state, unless it already has one. The update is atomic, so the master may
   * die at any point.
   */
  synchronized void end(long id, UnaryOperator<JobRecord> ending) {
    for (Optional<ZooKeeperSession.Node> node = zooKeeper.read(pathOf(id));
        node.isPresent() && !decode(node.get()).hasEnded();
        node = zooKeeper.read(pathOf(id))) {
      JobRecord record = ending.apply(decode(node.get()));
      int version = node.get().version;
      List<String> spent =
          Stream.concat(
                  Stream.of(progressPath(id), RegionBundles.markOf(record.request().key())),
                  record.state() == JobRecord.State.DONE
                      ? Stream.empty()
                      : namespacesOf(record)
                          .map(namespace -> NamespaceHolds.path(namespace, holderOf(id))))
              .filter(zooKeeper::exists)
              .toList();
      zooKeeper.transact(
          step -> {
            List<CuratorOp> steps =
                new ArrayList<>(
                    List.of(
                        step.setData()
                            .withVersion(version)
                            .forPath(pathOf(id), codec.encode(record))));
            for (String path : spent) {
              steps.add(step.delete().forPath(path));
            }
            return steps;
          });
      namespacesOf(record).forEach(link.holds()::collect);
    }
    zooKeeper.delete(QUEUE + "/" + id);
  }

  private static Stream<String> namespacesOf(JobRecord record) {
    return Stream.of(record.request().namespace(), record.request().graph());
  }

  /** Asks for a job to stop. One that has not started ends at once. */
  public void cancel(long id) {
    zooKeeper.delete(QUEUE + "/" + id);
    if (read(id).filter(record -> record.state() == JobRecord.State.QUEUED).isPresent()) {
      end(id, record -> record.failed(new CancellationException("the job was cancelled")));
    }
  }

  /** Removes a job and its result, if the job has ended. */
  public void forgetIfEnded(long id) {
    read(id)
        .filter(JobRecord::hasEnded)
        .ifPresent(
            record -> {
              namespacesOf(record)
                  .forEach(namespace -> link.holds().remove(namespace, holderOf(id)));
              zooKeeper.delete(pathOf(id));
            });
  }
}
