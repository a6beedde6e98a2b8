package io.cruet.master.internal.daemon;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.durable.Bundles;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
import io.cruet.store.internal.zk.Keeper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.zookeeper.data.Stat;

/**
 * A cluster's jobs.
 *
 * <pre>
 *  /jobs/ID      its record, until it is forgotten
 *  /queue/ID     while it is wanted and has not ended; deleting this cancels it
 *  /commits/ID   its {@link Standing}, until it has ended
 * </pre>
 *
 * A job holds its graph and its own namespace until it fails or is forgotten.
 */
public final class JobQueue {
  public static final int MAX_JOBS = 10_000;

  static final String QUEUE = "/queue";
  private static final String JOBS = "/jobs";
  private static final String COMMITS = "/commits";

  private final ClusterLink link;
  private final Keeper keeper;
  private final Messages messages = new Messages();

  public JobQueue(ClusterLink link) {
    this.link = link;
    this.keeper = link.keeper();
    if (!keeper.exists(QUEUE)) {
      keeper.ensure(JOBS, COMMITS, Bundles.WANTED, QUEUE);
    }
  }

  public static String pathOf(long id) {
    return JOBS + "/" + id;
  }

  static String standingPath(long id) {
    return COMMITS + "/" + id;
  }

  public static String holderOf(long id) {
    return "job-" + id;
  }

  /** Queues a job, whose two namespaces the caller holds, and returns its id. */
  public long submit(JobRecord.Request request) {
    byte[] record = messages.encode(JobRecord.queued(request));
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
                    step.create().forPath(standingPath(id), Standing.NEW.toBytes()),
                    step.create().forPath(Bundles.markOf(request.key())),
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
    return keeper.read(pathOf(id)).map(this::decode);
  }

  private JobRecord decode(Keeper.Node node) {
    return messages.decode(node.data, JobRecord.class);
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

  Standing standingOf(long id) {
    return Standing.of(
        keeper
            .read(standingPath(id))
            .orElseThrow(() -> new CancellationException("the job has ended"))
            .data);
  }

  void setStanding(long id, Standing standing) {
    keeper.attempt(curator -> curator.setData().forPath(standingPath(id), standing.toBytes()));
  }

  /** Records how far a job has come, or returns false if it has been cancelled or has ended. */
  synchronized boolean markRunning(long id, int superstep, String waitingFor, Timeline timeline) {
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
                                        JobRecord.running(
                                            record.request(), superstep, waitingFor, timeline))))))
        .isPresent();
  }

  /**
   * Gives a running job other namespaces, and the standing from which it is to go on there. If it
   * cannot, the next attempt finds that out.
   */
  synchronized void move(long id, JobRecord.Request moved, Standing standing) {
    JobRecord old = read(id).orElseThrow();
    keeper.transact(
        step ->
            List.of(
                step.delete().forPath(Holds.path(old.request().namespace(), holderOf(id))),
                step.create().forPath(Holds.path(moved.namespace(), holderOf(id))),
                step.delete().forPath(Holds.path(old.request().graph(), holderOf(id))),
                step.create().forPath(Holds.path(moved.graph(), holderOf(id))),
                step.setData().forPath(standingPath(id), standing.toBytes()),
                step.setData()
                    .forPath(
                        pathOf(id),
                        messages.encode(
                            JobRecord.running(moved, old.superstep(), "", old.timeline())))));
    if (!read(id).orElseThrow().request().namespace().equals(moved.namespace())) {
      throw new StoreException(StoreException.Reason.MISSING, "its graph has moved again");
    }
    link.holds().collect(old.request().namespace());
    link.holds().collect(old.request().graph());
  }

  /**
   * Records a job's end, unless it has one already. All of that happens at once, so a master may
   * die at any point.
   */
  synchronized void end(long id, UnaryOperator<JobRecord> ending) {
    for (Optional<Keeper.Node> node = keeper.read(pathOf(id));
        node.isPresent() && !decode(node.get()).hasEnded();
        node = keeper.read(pathOf(id))) {
      JobRecord record = ending.apply(decode(node.get()));
      int version = node.get().version;
      List<String> spent =
          Stream.concat(
                  Stream.of(standingPath(id), Bundles.markOf(record.request().key())),
                  record.state() == JobRecord.State.DONE
                      ? Stream.empty()
                      : namespacesOf(record).map(namespace -> Holds.path(namespace, holderOf(id))))
              .filter(keeper::exists)
              .toList();
      keeper.transact(
          step -> {
            List<CuratorOp> steps =
                new ArrayList<>(
                    List.of(
                        step.setData()
                            .withVersion(version)
                            .forPath(pathOf(id), messages.encode(record))));
            for (String path : spent) {
              steps.add(step.delete().forPath(path));
            }
            return steps;
          });
      namespacesOf(record).forEach(link.holds()::collect);
    }
    keeper.delete(QUEUE + "/" + id);
  }

  private static Stream<String> namespacesOf(JobRecord record) {
    return Stream.of(record.request().namespace(), record.request().graph());
  }

  /** Asks for a job to stop. One that has not started ends at once. */
  public void cancel(long id) {
    keeper.delete(QUEUE + "/" + id);
    if (read(id).filter(record -> record.state() == JobRecord.State.QUEUED).isPresent()) {
      end(id, record -> record.failed(new CancellationException("the job was cancelled")));
    }
  }

  /** Removes a job with its result, unless it has yet to end. */
  public void forgetIfEnded(long id) {
    read(id)
        .filter(JobRecord::hasEnded)
        .ifPresent(
            record -> {
              namespacesOf(record)
                  .forEach(namespace -> link.holds().remove(namespace, holderOf(id)));
              keeper.delete(pathOf(id));
            });
  }
}
