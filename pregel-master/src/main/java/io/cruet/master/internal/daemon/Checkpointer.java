package io.cruet.master.internal.daemon;

import io.cruet.graph.internal.persistence.PersistenceRequests;
import io.cruet.graph.internal.persistence.RegionBundles;
import io.cruet.master.internal.barrier.Commit;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.StateVersion;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.BlobStore;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Periodically copies a job's commit, and every region that the commit refers to, to the data
 * directory. Workers keep running meanwhile, which is safe because a step's inputs do not change
 * until the master commits the next step.
 */
final class Checkpointer {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final String REGION = "checkpoint";
  private static final String OWNER = JobPlan.RUN_OWNER + "." + REGION;

  private final LeaderContext leader;
  private final JobRecord.Request request;
  private final Namespace namespace;
  private long last = System.nanoTime();

  Checkpointer(LeaderContext leader, JobRecord.Request request) {
    this.leader = leader;
    this.request = request;
    this.namespace = leader.link.store().namespace(request.namespace());
  }

  /**
   * Takes a checkpoint if one is due. If that fails, the previous checkpoint remains and the job
   * continues.
   */
  void takeIfDue(Step step, byte[] commit) {
    if (step.kind() != Step.Kind.COMPUTE
        || System.nanoTime() - last < leader.timeouts.checkpoint().toNanos()) {
      return;
    }
    try {
      if (PersistenceRequests.exists(leader.link.zooKeeper())) {
        namespace.release(OWNER);
        BlobStore.put(namespace, REGION, OWNER, commit);
        RegionBundles.save(leader.link, request.stateBundle(), namespace, regionsOf(step));
      }
    } catch (StoreException e) {
      LOG.warn("a checkpoint has failed: {}", e.getMessage());
    }
    last = System.nanoTime();
  }

  private Map<String, Long> regionsOf(Step step) {
    Map<String, Long> lengths = new HashMap<>();
    Stream.of(
            Stream.of(REGION, JobPlan.REGION),
            namespace.regions().stream().filter(name -> name.startsWith(JobPlan.INPUT)),
            step.rows().stream()
                .flatMap(
                    row ->
                        Stream.concat(Stream.of(row.region()), Stream.ofNullable(row.payload()))))
        .flatMap(names -> names)
        .forEach(name -> lengths.put(name, RegionBundles.WHOLE));
    Stream.concat(
            step.versions().stream().map(StateVersion::journal), Stream.ofNullable(step.changes()))
        .forEach(journal -> lengths.put(journal.region(), journal.length()));
    return lengths;
  }

  /**
   * Loads the last checkpoint into the job's new namespace. If no checkpoint can be read, it
   * returns nothing and leaves the namespace as it was.
   */
  Optional<Commit> restore() {
    try {
      RegionBundles.load(leader.link, request.stateBundle(), namespace);
      return BlobStore.find(namespace, REGION)
          .map(bytes -> leader.codec.decode(bytes, Commit.class).vacated());
    } catch (StoreException e) {
      LOG.warn("a checkpoint cannot be read back: {}", e.getMessage());
      namespace.releaseAll(owner -> !owner.equals(ProgramClassLoader.REGION));
      return Optional.empty();
    }
  }
}
