package io.cruet.master.internal.daemon;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.persistence.PersistenceRequests;
import io.cruet.graph.internal.storage.OpenGraphCache;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.JobWatchdog;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.TimelineRecorder;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.TransientFailures;
import io.cruet.store.internal.zk.ClusterLink;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one job on the leading master, and retries after transient failures. A retry resumes from
 * the last commit, as a new master would, or from a checkpoint if a memory server has been lost.
 */
final class JobRunner {
  static final int THREADS = Math.min(8, Runtime.getRuntime().availableProcessors());

  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);

  /**
   * A job that is restarted this often without committing a step is assumed to cause the failures.
   */
  private static final int MAX_SETBACKS = 5;

  final BlockingQueue<JobEvent> events = new LinkedBlockingQueue<>();
  final CancellationToken cancellation = new CancellationToken();

  private final long id;
  private final JobRecord submitted;
  private final LeaderContext leader;
  private final ClusterLink link;
  private final JobQueue queue;
  private final OpenGraphCache graphs;
  private final WaitStatus waiting;
  private final TimelineRecorder recorder;
  private final MasterMetrics metrics;
  private final JobRelocator relocator;
  private volatile JobRecord.Request request;
  private volatile int superstep;

  JobRunner(
      long id, JobRecord record, LeaderContext leader, JobQueue queue, OpenGraphCache graphs) {
    this.metrics = leader.metrics;
    this.recorder = new TimelineRecorder(record.timeline());
    this.id = id;
    this.submitted = record;
    this.request = record.request();
    this.superstep = record.superstep();
    this.leader = leader;
    this.link = leader.link;
    this.queue = queue;
    this.graphs = graphs;
    this.waiting = new WaitStatus(id, cancellation);
    this.relocator = new JobRelocator(id, leader, queue, waiting);
  }

  /**
   * Publishes the job's progress, and stops the job if it has been cancelled. Any thread may call
   * this.
   */
  void publishProgress() {
    try {
      if (!queue.markRunning(id, superstep, waiting.cause(), recorder.timeline())) {
        cancellation.request(new CancellationException("the job was cancelled"));
      }
    } catch (StoreException e) {
      LOG.debug("a job's progress is not recorded", e);
    }
  }

  /** Runs the job until it ends or this master stops being the leader. */
  void run() {
    JobDriver.Finished finished;
    try {
      publishProgress();
      finished = runWithRetries();
    } catch (RuntimeException | Error e) {
      if (!link.zooKeeper().hasEnded() && !Thread.currentThread().isInterrupted()) {
        LOG.info(
            "job {} has no result: {}", id, ProtocolCodec.textOf(e).replaceAll("\\p{Cc}", " "));
        leader.callOff(request);
        queue.end(id, record -> record.with(recorder.timeline()).failed(e));
        (e instanceof CancellationException ? metrics.cancelled : metrics.failed).increment();
      }
      return;
    }
    queue.end(id, record -> record.with(recorder.timeline()).done(finished));
    metrics.done.increment();
    JobDriver.tidy(link.store().namespace(request.namespace()));
  }

  private JobDriver.Finished runWithRetries() {
    String setback = submitted.state() == JobRecord.State.RUNNING ? "its master was lost" : null;

    while (true) {
      cancellation.check();
      try {
        JobProgress progress = queue.progressOf(id);
        if (progress.startedMillis() == 0) {
          progress = new JobProgress(System.currentTimeMillis(), 0, 0, progress.commit());
          queue.setProgress(id, progress);
        } else if (setback != null) {
          progress = recover(progress, setback);
        }
        return attempt(progress);
      } catch (RuntimeException e) {

        setback =
            TransientFailures.behind(e)
                .filter(outage -> cancellation.reason().isEmpty())
                .orElseThrow(() -> e)
                .getMessage();
        LOG.warn("job {} has had a setback: {}", id, setback);
        waiting.pause();
      }
    }
  }

  private JobProgress recover(JobProgress before, String setback) {
    if (!request.settings().limits().recovery()) {
      throw new ProgramFailure("the job runs with no recovery, and " + setback + "; run it again");
    } else if (before.setbacks() == MAX_SETBACKS) {
      throw new ProgramFailure(
          "the job has been taken up "
              + MAX_SETBACKS
              + " times with no progress, and then "
              + setback
              + "; check that its master program does not end its process, and see the masters'"
              + " logs");
    }
    JobProgress counted =
        new JobProgress(
            before.startedMillis(),
            before.setbacks() + 1,
            before.recoveries() + 1,
            before.commit());
    queue.setProgress(id, counted);
    recorder.note(Timeline.Kind.RECOVERY, setback);
    metrics.recoveries.increment();
    request = relocator.ifNeeded(queue.read(id).orElseThrow().request(), counted);
    JobProgress now = queue.progressOf(id);
    if (now.commit().length == 0) {
      link.store()
          .namespace(request.namespace())
          .releaseAll(owner -> !owner.equals(ProgramClassLoader.REGION));
    }
    return now;
  }

  private void noteProgress(String activity, long done, long total) {
    if (activity.equals(JobDriver.SUPERSTEP)) {
      metrics.supersteps.add(Math.max(0, done - superstep));
      superstep = (int) done;
    }
  }

  private JobDriver.Finished attempt(JobProgress progress) {
    Namespace namespace = link.store().namespace(request.namespace());
    JobRecord.Settings settings = request.settings();
    JobSpec spec =
        new JobSpec(
            ProgramClassLoader.load(request.program(), relocator.codeOf(request)),
            settings.parameters(),
            settings.iterations(),
            settings.layout(),
            settings.limits(),
            settings.save());
    ZooKeeperBarrier barrier = new ZooKeeperBarrier(id, request, progress, leader, events, waiting);
    try (ThreadPool pool = new ThreadPool(THREADS)) {
      JobDriver driver = new JobDriver(barrier, pool, this::noteProgress, cancellation, recorder);
      StoredGraph graph = graphs.get(request.graph());
      long revision = PropertyTable.revisionOf(graph.namespace());
      JobDriver.Finished finished =
          JobWatchdog.run(
              () -> driver.run(spec, graph, namespace),
              cancellation,
              settings.limits().timeout(),
              Duration.ofMillis(System.currentTimeMillis() - progress.startedMillis()),
              () -> {});
      // Shared memory can still be read and written after its server has died.
      barrier.checkMemory();
      if (PropertyTable.revisionOf(graph.namespace()) != revision) {
        PersistenceRequests.persist(link, request.graph());
      }
      return finished;
    }
  }
}
