package io.cruet.client.internal.session;

import static java.util.Objects.requireNonNull;

import io.cruet.api.VertexProgram;
import io.cruet.client.CruetException;
import io.cruet.client.Job;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.internal.TimelineSource;
import io.cruet.client.internal.result.FinishedJobStats;
import io.cruet.client.internal.result.ResultTable;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.persistence.RegionBundles;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.daemon.JobQueue;
import io.cruet.master.internal.daemon.JobRecord;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.master.internal.plan.JobValidator;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/**
 * Submits jobs to a cluster's queue for one session, and waits for, lists, cancels and removes
 * them.
 */
final class ClusterJobClient {
  private record Status(
      String id,
      State state,
      String program,
      String graph,
      int supersteps,
      Optional<String> waitingFor,
      Optional<String> failure,
      Timeline timeline)
      implements JobStatus, TimelineSource {}

  private final ClusterSession session;
  private final JobAccess access;
  private final ClusterLink link;
  private final JobQueue queue;
  private final RecoveryTimeouts timeouts;

  ClusterJobClient(
      ClusterSession session, ClusterLink link, RecoveryTimeouts timeouts, JobAccess access) {
    this.session = session;
    this.access = access;
    this.link = link;
    this.queue = new JobQueue(link);
    this.timeouts = timeouts;
  }

  /** Queues a job, with any code of its own in a new namespace. */
  long submit(Job job, LoadedGraph graph) {
    JobSpec spec = access.specOf(job);
    job.check();
    JobValidator.resolve(spec, new ProgramInstance(spec.program()).parameters(), graph.stored());
    Optional<byte[]> code = ProgramPackager.of(spec.program(), access.jarsOf(job));
    String holder = NamespaceHolds.unique("session");
    Namespace namespace = link.store().namespace(link.holds().create("job", holder));
    JobRecord.Request request =
        new JobRecord.Request(
            namespace.name(),
            namespace.name(),
            graph.stored().name(),
            graph.label(),
            graph.identity(),
            spec.program().getName(),
            new JobRecord.Settings(
                spec.parameters(), spec.iterations(), spec.layout(), spec.limits(), spec.save()));
    Runnable releaseHold = () -> link.holds().remove(namespace.name(), holder);
    long id =
        session.orUndo(
            releaseHold,
            () -> {
              code.ifPresent(
                  zip ->
                      BlobStore.put(
                          namespace, ProgramClassLoader.REGION, ProgramClassLoader.REGION, zip));
              return queue.submit(request);
            });
    try {
      if (code.isPresent() && spec.limits().recovery()) {
        RegionBundles.save(
            link,
            request.codeBundle(),
            namespace,
            Map.of(ProgramClassLoader.REGION, RegionBundles.WHOLE));
      }
    } catch (StoreException e) {
      // The job can run without this copy on disk. If recovery needs it, the job fails and says so.
    }
    releaseHold.run();
    return id;
  }

  /**
   * Submits a job and waits for its result. If the wait fails, a running job stays in the cluster,
   * unless the wait was interrupted.
   */
  Result run(Job job, LoadedGraph graph) {
    long id = submit(job, graph);
    try {
      JobRecord record = succeeded(id);
      LoadedGraph given =
          record.request().graph().equals(graph.stored().name()) ? null : graphOf(id, record);
      return result(
          id,
          record,
          access.specOf(job).program(),
          given == null ? graph : given,
          () -> {
            if (given != null) {
              given.close();
            }
            queue.forgetIfEnded(id);
          });
    } catch (RuntimeException e) {
      return session.orUndo(
          () -> {
            if (e instanceof CancellationException
                || queue
                    .read(id)
                    .filter(record -> record.state() == JobRecord.State.QUEUED)
                    .isPresent()) {
              queue.cancel(id);
            }
            queue.forgetIfEnded(id);
          },
          () -> {
            throw e;
          });
    }
  }

  Result await(String id) {
    long number = numberOf(id);
    JobRecord record = succeeded(number);
    JobRecord.Request request = record.request();
    LoadedGraph given = graphOf(number, record);
    return session.orUndo(
        given::close,
        () ->
            result(
                number,
                record,
                ProgramClassLoader.load(
                    request.program(),
                    BlobStore.find(
                        link.store().namespace(request.namespace()), ProgramClassLoader.REGION)),
                given,
                given::close));
  }

  private LoadedGraph graphOf(long id, JobRecord record) {
    return session
        .openBeside(record.request().graph(), JobQueue.holderOf(id), record.request().graphLabel())
        .orElseThrow(() -> JobWaiter.missing(id));
  }

  private JobRecord ended(long id) {
    try {
      return new JobWaiter(id, queue, link.zooKeeper(), timeouts.outage())
          .untilEnded(session.progress);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the wait for job " + id + " was interrupted");
    }
  }

  private JobRecord succeeded(long id) {
    JobRecord record = ended(id);
    JobRecord.Failure failure = record.failure();
    if (record.state() == JobRecord.State.CANCELLED) {
      throw new CancellationException("job " + id + " was cancelled");
    } else if (failure != null) {
      throw failure.badInput()
          ? new BadInputException(failure.message())
          : ProgramFailure.remote(failure.message(), failure.trace());
    }
    link.silentServer(record.request().namespace())
        .or(() -> link.silentServer(record.request().graph()))
        .ifPresent(
            server -> {
              throw new CruetException(
                  "job "
                      + id
                      + " has ended, but "
                      + server.label()
                      + " has been lost since, with part of its result; run it again",
                  null);
            });
    return record;
  }

  private Result result(
      long id,
      JobRecord record,
      Class<? extends VertexProgram> program,
      LoadedGraph given,
      Runnable free) {
    JobDriver.Finished finished = requireNonNull(record.finished());
    String namespace = record.request().namespace();
    LoadedGraph last =
        finished.changed()
            ? session
                .openBeside(namespace, JobQueue.holderOf(id), "the graph of job " + id)
                .orElseThrow(() -> JobWaiter.missing(id))
            : given;
    return new StoredResult(
        session,
        last,
        new ResultTable(
            finished, program, last.stored(), link.store().namespace(namespace), session.cache),
        FinishedJobStats.of(finished, given.stored(), record.timeline()),
        () -> {
          if (finished.changed()) {
            last.close();
          }
          free.run();
        });
  }

  List<JobStatus> newest(int count) {
    List<Long> ids = queue.all();
    return ids.stream()
        .skip(Math.max(0, ids.size() - count))
        .flatMap(id -> status(Long.toString(id)).stream())
        .toList();
  }

  Optional<JobStatus> status(String id) {
    return (isId(id) ? queue.read(numberOf(id)) : Optional.<JobRecord>empty())
        .map(
            record ->
                new Status(
                    Long.toString(numberOf(id)),
                    JobStatus.State.valueOf(record.state().name()),
                    record.request().program(),
                    record.request().graphLabel(),
                    record.superstep(),
                    Optional.of(record.waitingFor()).filter(cause -> !cause.isEmpty()),
                    Optional.ofNullable(record.failure()).map(JobRecord.Failure::message),
                    record.timeline()));
  }

  void cancel(String id) {
    long number = numberOf(id);
    if (queue.read(number).orElseThrow(() -> JobWaiter.missing(id)).hasEnded()) {
      return;
    }
    queue.cancel(number);
    try {
      ended(number);
    } catch (BadInputException forgotten) {
      // Another client that was waiting for the job saw it end, and removed it.
    }
  }

  void remove(String id) {
    if (!queue.read(numberOf(id)).orElseThrow(() -> JobWaiter.missing(id)).hasEnded()) {
      throw new BadInputException("job " + id + " has not ended; cancel it first");
    }
    queue.forgetIfEnded(numberOf(id));
  }

  private static boolean isId(String text) {
    return text.matches("\\d{1,18}");
  }

  private static long numberOf(String id) {
    if (!isId(id)) {
      throw JobWaiter.missing(id);
    }
    return Long.parseLong(id);
  }
}
