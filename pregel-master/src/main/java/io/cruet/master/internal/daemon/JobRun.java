package io.cruet.master.internal.daemon;

import io.cruet.graph.internal.OpenGraphs;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.durable.Archive;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.JobSpec;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Recorder;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.Watchdog;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.protocol.internal.cluster.ProgramLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Outages;
import io.cruet.store.internal.zk.ClusterLink;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One master's work on one job. After an outage it goes back to the last commit, as a new master
 * would, or to a checkpoint if memory has been lost.
 */
final class JobRun {
  static final int THREADS = Math.min(8, Runtime.getRuntime().availableProcessors());

  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);

  /** A job that is taken up this often with no step committed is taken to be the cause. */
  private static final int MAX_SETBACKS = 5;

  final BlockingQueue<News> news = new LinkedBlockingQueue<>();
  final Stop stop = new Stop();

  private final long id;
  private final JobRecord submitted;
  private final Leadership leader;
  private final ClusterLink link;
  private final JobQueue queue;
  private final OpenGraphs graphs;
  private final Waiting waiting;
  private final Recorder recorder;
  private final MasterFigures figures;
  private final Relocation relocation;
  private volatile JobRecord.Request request;
  private volatile int superstep;

  JobRun(long id, JobRecord record, Leadership leader, JobQueue queue, OpenGraphs graphs) {
    this.figures = leader.figures;
    this.recorder = new Recorder(record.timeline());
    this.id = id;
    this.submitted = record;
    this.request = record.request();
    this.superstep = record.superstep();
    this.leader = leader;
    this.link = leader.link;
    this.queue = queue;
    this.graphs = graphs;
    this.waiting = new Waiting(id, stop);
    this.relocation = new Relocation(id, leader, queue, waiting);
  }

  /** Publishes its progress, and stops it if it is no longer wanted. Any thread may call this. */
  void oversee() {
    try {
      if (!queue.markRunning(id, superstep, waiting.cause(), recorder.timeline())) {
        stop.request(new CancellationException("the job was cancelled"));
      }
    } catch (StoreException e) {
      LOG.debug("a job's progress is not recorded", e);
    }
  }

  /** Returns once the job has ended, or this master leads no more. */
  void run() {
    JobDriver.Finished finished;
    try {
      oversee();
      finished = persevere();
    } catch (RuntimeException | Error e) {
      if (!link.keeper().hasEnded() && !Thread.currentThread().isInterrupted()) {
        LOG.info("job {} has no result: {}", id, Messages.textOf(e).replaceAll("\\p{Cc}", " "));
        leader.callOff(request);
        queue.end(id, record -> record.with(recorder.timeline()).failed(e));
        (e instanceof CancellationException ? figures.cancelled : figures.failed).increment();
      }
      return;
    }
    queue.end(id, record -> record.with(recorder.timeline()).done(finished));
    figures.done.increment();
    JobDriver.tidy(link.store().namespace(request.namespace()));
  }

  private JobDriver.Finished persevere() {
    String setback = submitted.state() == JobRecord.State.RUNNING ? "its master was lost" : null;

    while (true) {
      stop.check();
      try {
        Standing standing = queue.standingOf(id);
        if (standing.startedMillis() == 0) {
          standing = new Standing(System.currentTimeMillis(), 0, 0, standing.commit());
          queue.setStanding(id, standing);
        } else if (setback != null) {
          standing = recover(standing, setback);
        }
        return attempt(standing);
      } catch (RuntimeException e) {

        setback =
            Outages.behind(e)
                .filter(outage -> stop.reason().isEmpty())
                .orElseThrow(() -> e)
                .getMessage();
        LOG.warn("job {} has had a setback: {}", id, setback);
        waiting.pause();
      }
    }
  }

  private Standing recover(Standing before, String setback) {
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
    Standing counted =
        new Standing(
            before.startedMillis(),
            before.setbacks() + 1,
            before.recoveries() + 1,
            before.commit());
    queue.setStanding(id, counted);
    recorder.note(Timeline.Kind.RECOVERY, setback);
    figures.recoveries.increment();
    request = relocation.ifNeeded(queue.read(id).orElseThrow().request(), counted);
    Standing now = queue.standingOf(id);
    if (now.commit().length == 0) {
      link.store()
          .namespace(request.namespace())
          .releaseAll(owner -> !owner.equals(ProgramLoader.REGION));
    }
    return now;
  }

  private void noteProgress(String activity, long done, long total) {
    if (activity.equals(JobDriver.SUPERSTEP)) {
      figures.supersteps.add(Math.max(0, done - superstep));
      superstep = (int) done;
    }
  }

  private JobDriver.Finished attempt(Standing standing) {
    Namespace namespace = link.store().namespace(request.namespace());
    JobRecord.Settings settings = request.settings();
    JobSpec spec =
        new JobSpec(
            ProgramLoader.load(request.program(), relocation.codeOf(request)),
            settings.parameters(),
            settings.iterations(),
            settings.layout(),
            settings.limits(),
            settings.save());
    RemoteCrew crew = new RemoteCrew(id, request, standing, leader, news, waiting);
    try (Team team = new Team(THREADS)) {
      JobDriver driver = new JobDriver(crew, team, this::noteProgress, stop, recorder);
      StoredGraph graph = graphs.get(request.graph());
      long revision = PropertyTable.revisionOf(graph.namespace());
      JobDriver.Finished finished =
          Watchdog.run(
              () -> driver.run(spec, graph, namespace),
              stop,
              settings.limits().timeout(),
              Duration.ofMillis(System.currentTimeMillis() - standing.startedMillis()),
              () -> {});
      // Shared memory can still be read and written after its server has died.
      crew.checkMemory();
      if (PropertyTable.revisionOf(graph.namespace()) != revision) {
        Archive.persist(link, request.graph());
      }
      return finished;
    }
  }
}
