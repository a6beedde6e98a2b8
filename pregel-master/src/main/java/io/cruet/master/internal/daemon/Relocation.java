package io.cruet.master.internal.daemon;

import io.cruet.graph.internal.durable.Archive;
import io.cruet.graph.internal.durable.Bundles;
import io.cruet.graph.internal.durable.GraphNames;
import io.cruet.graph.internal.input.Quotes;
import io.cruet.master.internal.Commit;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.cluster.ProgramLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves a job that has lost memory to a new namespace on the servers that are left, with its graph,
 * its code and its last checkpoint.
 */
final class Relocation {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);

  private final long id;
  private final Leadership leader;
  private final ClusterLink link;
  private final JobQueue queue;
  private final Waiting waiting;
  private Optional<byte[]> code = Optional.empty();

  Relocation(long id, Leadership leader, JobQueue queue, Waiting waiting) {
    this.id = id;
    this.leader = leader;
    this.link = leader.link;
    this.queue = queue;
    this.waiting = waiting;
  }

  /**
   * Returns a job's code, or nothing for a built-in program. It is kept here, in case its server
   * dies.
   */
  Optional<byte[]> codeOf(JobRecord.Request request) {
    code =
        code.or(
            () -> Parcels.find(link.store().namespace(request.namespace()), ProgramLoader.REGION));
    return code;
  }

  /** Waits until it is clear which servers are left, and returns the job as it is to go on. */
  JobRecord.Request ifNeeded(JobRecord.Request request, Standing standing) {
    while (!link.isSettled()) {
      if (waiting.isOverdue("a memory server", leader.timing.outage())) {
        throw new ProgramFailure(
            "for "
                + leader.timing.outage().toSeconds()
                + " s the cluster has had no memory server, or one that does not answer, so the"
                + " graph "
                + Quotes.of(request.graphLabel())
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
    String holder = Holds.unique("master");
    String graph = graphLost ? graphAgain(request) : request.graph();
    JobRecord.Request moved = request.movedTo(link.holds().create("job", holder), graph);
    try {
      Namespace namespace = link.store().namespace(moved.namespace());
      restoreCode(request, namespace);
      Optional<Commit> checkpoint =
          Archive.exists(link.keeper())
              ? new Checkpoints(leader, moved).restore()
              : Optional.empty();
      Parcels parcels = new Parcels(namespace, Holds.unique(Plan.RUN_OWNER));
      leader.callOff(request);
      queue.move(
          id,
          moved,
          standing.withCommit(
              checkpoint
                  .map(commit -> parcels.wrap(leader.messages.encode(commit)))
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

  /** Returns the namespace into which the data directory has read the graph back. */
  private String graphAgain(JobRecord.Request request) {
    if (!Archive.exists(link.keeper())) {
      throw lost(
          request.graph(),
          "the graph "
              + Quotes.of(request.graphLabel())
              + ", and the cluster has no data directory; drop the graph, import it again, and run"
              + " the job again");
    } else if (request.graphIdentity().isEmpty()) {
      throw lost(
          request.graph(),
          "the graph "
              + Quotes.of(request.graphLabel())
              + ", which was not imported and so is not on disk; run the job again");
    }
    Archive.await(link.keeper(), request.graph());
    return new GraphNames(link)
        .entries().stream()
            .filter(entry -> entry.identity().equals(request.graphIdentity()))
            .findFirst()
            .orElseThrow(
                () ->
                    lost(
                        request.graph(),
                        "the graph "
                            + Quotes.of(request.graphLabel())
                            + ", which has been dropped since"))
            .namespace();
  }

  private void restoreCode(JobRecord.Request old, Namespace into) {
    try {
      codeOf(old)
          .ifPresent(zip -> Parcels.put(into, ProgramLoader.REGION, ProgramLoader.REGION, zip));
    } catch (StoreException e) {
      if (code.isPresent()) {
        throw e;
      }
      Bundles.load(link, old.codeBundle(), into);
      if (!into.regions().contains(ProgramLoader.REGION)) {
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
