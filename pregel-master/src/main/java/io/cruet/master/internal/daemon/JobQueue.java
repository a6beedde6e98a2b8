package io.cruet.master.internal.daemon;

import io.cruet.graph.BadInputException;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
import io.cruet.store.internal.zk.Keeper;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.zookeeper.data.Stat;

/**
 * A cluster's jobs.
 *
 * <pre>
 * /jobs/ID    its record, until it is forgotten
 * /queue/ID   while it is wanted and has not ended; deleting this cancels it
 * </pre>
 *
 * A job holds its graph and its own namespace until it fails or is forgotten.
 */
public final class JobQueue {
  public static final String MASTERS = "/masters";
  public static final int MAX_JOBS = 10_000;

  static final String QUEUE = "/queue";

  private static final String JOBS = "/jobs";

  private final ClusterLink link;
  private final Keeper keeper;
  private final Messages messages = new Messages();

  public JobQueue(ClusterLink link) {
    this.link = link;
    this.keeper = link.keeper();
    if (!keeper.exists(QUEUE)) {
      keeper.ensure(JOBS, QUEUE);
    }
  }

  public static String pathOf(long id) {
    return JOBS + "/" + id;
  }

  public static String holderOf(long id) {
    return "job-" + id;
  }

  /** Queues a job, whose two namespaces the caller holds, and returns its id. */
  public long submit(JobRecord.Request request) {
    byte[] record = messages.encode(JobRecord.of(request, JobRecord.State.QUEUED, 0));
    if (record.length > Parcels.MAX_INLINE_BYTES) {
      throw new BadInputException(
          "the job's parameters take "
              + record.length
              + " bytes, and the limit is "
              + Parcels.MAX_INLINE_BYTES);
    }
    Stat counter = keeper.call(curator -> curator.setData().forPath(JOBS));
    if (counter.getNumChildren() >= MAX_JOBS) {
      throw new StoreException(
          StoreException.Reason.REFUSED,
          "the cluster has its limit of " + MAX_JOBS + " jobs; remove some with 'cruet cancel'");
    }
    long id = Integer.toUnsignedLong(counter.getVersion());
    boolean queued =
        keeper.transact(
            step ->
                List.of(
                    step.create().forPath(pathOf(id), record),
                    step.create().forPath(QUEUE + "/" + id),
                    step.create().forPath(Holds.path(request.namespace(), holderOf(id))),
                    step.create().forPath(Holds.path(request.graph(), holderOf(id)))));
    if (!queued && !keeper.exists(pathOf(id))) {
      throw new StoreException(
          StoreException.Reason.MISSING,
          "the graph was freed when this session lost ZooKeeper; load it again");
    }
    return id;
  }

  public Optional<JobRecord> read(long id) {
    return keeper.read(pathOf(id)).map(node -> messages.decode(node.data, JobRecord.class));
  }

  public List<Long> all() {
    return idsIn(JOBS);
  }

  List<Long> waiting() {
    return idsIn(QUEUE);
  }

  private List<Long> idsIn(String path) {
    return keeper.children(path).stream().map(Long::valueOf).sorted().toList();
  }

  /** Records how far a job has come, or returns false if it has been cancelled or has ended. */
  synchronized boolean markRunning(long id, int superstep) {
    return read(id)
        .filter(record -> !record.hasEnded())
        .filter(
            record ->
                keeper.transact(
                    step ->
                        List.of(
                            step.check().forPath(QUEUE + "/" + id),
                            step.setData()
                                .forPath(
                                    pathOf(id),
                                    messages.encode(
                                        JobRecord.of(
                                            record.request(),
                                            JobRecord.State.RUNNING,
                                            superstep))))))
        .isPresent();
  }

  boolean isAttended(JobRecord.Request request) {
    return request.attendant().isEmpty()
        || keeper.exists(Holds.path(request.namespace(), request.attendant()));
  }

  /** Records a job's end, unless it has one already. */
  synchronized void end(long id, JobRecord record) {
    keeper
        .read(pathOf(id))
        .filter(node -> !messages.decode(node.data, JobRecord.class).hasEnded())
        .ifPresent(
            node -> {
              if (record.state() != JobRecord.State.DONE) {
                letGo(id, record.request());
              }
              keeper.attempt(
                  curator -> curator.setData().forPath(pathOf(id), messages.encode(record)));
            });
    keeper.delete(QUEUE + "/" + id);
  }

  /** Asks for a job to stop. One that has not started ends at once. */
  public void cancel(long id) {
    keeper.delete(QUEUE + "/" + id);
    read(id)
        .filter(record -> record.state() == JobRecord.State.QUEUED)
        .ifPresent(
            record -> end(id, record.failed(new CancellationException("the job was cancelled"))));
  }

  /** Removes a job with its result, unless it has yet to end. */
  public void forgetIfEnded(long id) {
    read(id)
        .filter(JobRecord::hasEnded)
        .ifPresent(
            record -> {
              letGo(id, record.request());
              keeper.delete(pathOf(id));
            });
  }

  private void letGo(long id, JobRecord.Request request) {
    link.holds().remove(request.namespace(), holderOf(id));
    link.holds().remove(request.graph(), holderOf(id));
  }
}
