package io.cruet.master.internal.daemon;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.persistence.GraphRegistry;
import io.cruet.graph.internal.persistence.PersistenceRequests;
import io.cruet.graph.internal.persistence.RegionBundles;
import io.cruet.master.internal.barrier.Commit;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Recovers a job from the loss of a memory server. It moves the job to a new namespace on the
 * remaining servers, and restores its graph, its code and its last checkpoint.
 */
final class JobRelocator {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);

  private final long id;
  private final LeaderContext leader;
  private final ClusterLink link;
  private final JobQueue queue;
  private final WaitStatus waiting;
  private Optional<byte[]> code = Optional.empty();

  JobRelocator(long id, LeaderContext leader, JobQueue queue, WaitStatus waiting) {
    this.id = id;
    this.leader = leader;
    this.link = leader.link;
    this.queue = queue;
    this.waiting = waiting;
  }

  /**
   * Returns a job's zipped code, or nothing for a built-in program. The code is cached here in case
   * the memory server that holds it dies.
   */
  Optional<byte[]> codeOf(JobRecord.Request request) {
    code =
        code.or(
            () ->
                BlobStore.find(
                    link.store().namespace(request.namespace()), ProgramClassLoader.REGION));
    return code;
  }

  /**
   * Waits until the set of live memory servers is known, and relocates the job if it has lost data.
   * Returns the request with which to continue.
   */
  JobRecord.Request ifNeeded(JobRecord.Request request, JobProgress progress) {
    while (!link.isSettled()) {
      if (waiting.isOverdue("a memory server", leader.timeouts.outage())) {
        throw new ProgramFailure(
            "for "
                + leader.timeouts.outage().toSeconds()
                + " s the cluster has had no memory server, or one that does not answer, so the"
                + " graph "
                + Quoting.of(request.graphLabel())
                + " and the job's state are out of reach; start one with 'cruet store-server', and"
                + " run the job again");
      }
      waiting.pause();
    }
    waiting.end();
    boolean graphLost = link.hasLost(request.graph());
    if (!graphLost && !link.hasLost(request.namespace())) {
      return request;
    }
    String holder = NamespaceHolds.unique("master");
    String graph = graphLost ? reloadedGraph(request) : request.graph();
    JobRecord.Request moved = request.movedTo(link.holds().create("job", holder), graph);
    try {
      Namespace namespace = link.store().namespace(moved.namespace());
      restoreCode(request, namespace);
      Optional<Commit> checkpoint =
          PersistenceRequests.exists(link.zooKeeper())
              ? new Checkpointer(leader, moved).restore()
              : Optional.empty();
      BlobStore blobs = new BlobStore(namespace, NamespaceHolds.unique(JobPlan.RUN_OWNER));
      leader.callOff(request);
      queue.move(
          id,
          moved,
          progress.withCommit(
              checkpoint
                  .map(commit -> blobs.wrap(leader.codec.encode(commit)))
                  .orElse(new byte[0])));
      LOG.warn(
          "job {} has lost memory, and goes on from {}",
          id,
          checkpoint
              .map(commit -> "its checkpoint at superstep " + commit.directive().step().number())
              .orElse("the start"));
      return moved;
    } finally {
      link.holds().remove(moved.namespace(), holder);
    }
  }

  /**
   * Waits for a lost graph to be reloaded from the data directory, and returns its new namespace.
   */
  private String reloadedGraph(JobRecord.Request request) {
    if (!PersistenceRequests.exists(link.zooKeeper())) {
      throw lost(
          request.graph(),
          "the graph "
              + Quoting.of(request.graphLabel())
              + ", and the cluster has no data directory; drop the graph, import it again, and run"
              + " the job again");
    } else if (request.graphIdentity().isEmpty()) {
      throw lost(
          request.graph(),
          "the graph "
              + Quoting.of(request.graphLabel())
              + ", which was not imported and so is not on disk; run the job again");
    }
    PersistenceRequests.await(link.zooKeeper(), request.graph());
    return new GraphRegistry(link)
        .entries().stream()
            .filter(entry -> entry.identity().equals(request.graphIdentity()))
            .findFirst()
            .orElseThrow(
                () ->
                    lost(
                        request.graph(),
                        "the graph "
                            + Quoting.of(request.graphLabel())
                            + ", which has been dropped since"))
            .namespace();
  }

  private void restoreCode(JobRecord.Request old, Namespace into) {
    try {
      codeOf(old)
          .ifPresent(
              zip ->
                  BlobStore.put(into, ProgramClassLoader.REGION, ProgramClassLoader.REGION, zip));
    } catch (StoreException e) {
      if (code.isPresent()) {
        throw e;
      }
      RegionBundles.load(link, old.codeBundle(), into);
      if (!into.regions().contains(ProgramClassLoader.REGION)) {
        throw lost(old.namespace(), "the job's code, which is not on disk; run the job again");
      }
    }
  }

  private ProgramFailure lost(String namespace, String what) {
    return new ProgramFailure(
        link.silentServer(namespace).map(ServerId::label).orElse("a memory server")
            + " has been lost, with part of "
            + what);
  }
}
