package io.cruet.master.internal.daemon;

import io.cruet.graph.internal.durable.Archive;
import io.cruet.graph.internal.durable.Bundles;
import io.cruet.master.internal.Commit;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Version;
import io.cruet.protocol.internal.cluster.ProgramLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Parcels;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies a job's commit, and all that it names, to the data directory from time to time. The
 * workers run the step meanwhile: its inputs stay untouched until the master has committed the
 * next.
 */
final class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final String REGION = "checkpoint";
  private static final String OWNER = Plan.RUN_OWNER + "." + REGION;

  private final Leadership leader;
  private final JobRecord.Request request;
  private final Namespace namespace;
  private long last = System.nanoTime();

  Checkpoints(Leadership leader, JobRecord.Request request) {
    this.leader = leader;
    this.request = request;
    this.namespace = leader.link.store().namespace(request.namespace());
  }

  /** One that fails leaves the one before, and does not harm the job. */
  void takeIfDue(Step step, byte[] commit) {
    if (step.kind() != Step.Kind.COMPUTE
        || System.nanoTime() - last < leader.timing.checkpoint().toNanos()) {
      return;
    }
    try {
      if (Archive.exists(leader.link.keeper())) {
        namespace.release(OWNER);
        Parcels.put(namespace, REGION, OWNER, commit);
        Bundles.save(leader.link, request.stateBundle(), namespace, regionsOf(step));
      }
    } catch (StoreException e) {
      LOG.warn("a checkpoint has failed: {}", e.getMessage());
    }
    last = System.nanoTime();
  }

  private Map<String, Long> regionsOf(Step step) {
    Map<String, Long> lengths = new HashMap<>();
    Stream.of(
            Stream.of(REGION, Plan.REGION),
            namespace.regions().stream().filter(name -> name.startsWith(Plan.INPUT)),
            step.rows().stream()
                .flatMap(
                    row ->
                        Stream.concat(Stream.of(row.region()), Stream.ofNullable(row.payload()))))
        .flatMap(names -> names)
        .forEach(name -> lengths.put(name, Bundles.WHOLE));
    Stream.concat(step.versions().stream().map(Version::journal), Stream.ofNullable(step.changes()))
        .forEach(journal -> lengths.put(journal.region(), journal.length()));
    return lengths;
  }

  /**
   * Reads the last checkpoint into the job's namespace, which is new. With none that can be read,
   * that stays as it was.
   */
  Optional<Commit> restore() {
    try {
      Bundles.load(leader.link, request.stateBundle(), namespace);
      return Parcels.find(namespace, REGION)
          .map(bytes -> leader.messages.decode(bytes, Commit.class).vacated());
    } catch (StoreException e) {
      LOG.warn("a checkpoint cannot be read back: {}", e.getMessage());
      namespace.releaseAll(owner -> !owner.equals(ProgramLoader.REGION));
      return Optional.empty();
    }
  }
}
