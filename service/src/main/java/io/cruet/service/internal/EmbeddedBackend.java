package io.cruet.service.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.internal.MembershipSource;
import io.cruet.client.internal.ObservableSession;
import io.cruet.client.internal.TimelineSource;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.TimelineRecorder;
import io.javalin.http.HttpStatus;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The backend of a service with no cluster: graphs loaded in this process, and a queue that runs
 * jobs on them one at a time.
 */
public final class EmbeddedBackend implements Backend {
  /** Results use memory, so at this many jobs the oldest finished one is removed. */
  private static final int MAX_JOBS = 32;

  private record Status(
      String id,
      State state,
      String program,
      String graph,
      int supersteps,
      Optional<String> failure,
      Timeline timeline)
      implements JobStatus, TimelineSource {
    @Override
    public Optional<String> waitingFor() {
      return Optional.empty();
    }
  }

  /** One job's state, guarded by this object's lock. */
  private static final class Entry {
    final String id;
    final String program;
    final String graph;
    JobStatus.State state = JobStatus.State.QUEUED;
    final TimelineRecorder recorder = new TimelineRecorder(Timeline.EMPTY);
    @Nullable String failure;
    @Nullable Result result;
    @Nullable Future<?> task;

    Entry(String id, String program, String graph) {
      this.id = id;
      this.program = program;
      this.graph = graph;
    }

    synchronized JobStatus status() {
      Timeline timeline = recorder.timeline();
      return new Status(
          id, state, program, graph, timeline.supersteps(), Optional.ofNullable(failure), timeline);
    }

    synchronized boolean hasEnded() {
      return !state.isUnderWay();
    }

    /** Moves the job to a new state, or returns false if it has already ended. */
    synchronized boolean enter(JobStatus.State next, @Nullable Result made, @Nullable String why) {
      boolean open = !hasEnded();
      if (open) {
        state = next;
        result = made;
        failure = why;
      }
      return open;
    }
  }

  private final Cruet cruet;
  private final Map<String, Graph> graphs;
  private final Map<String, Explorer> explorers = new HashMap<>();
  private final Map<String, Entry> jobs = new LinkedHashMap<>();
  private final ExecutorService runner = Executors.newSingleThreadExecutor();
  private long serial;

  /** Takes ownership of a session and its graphs, and closes them when it is closed. */
  public EmbeddedBackend(Cruet cruet, Map<String, Graph> graphs, CacheOptions cache) {
    this.cruet = cruet;
    this.graphs = new TreeMap<>(graphs);
    graphs.forEach((name, graph) -> explorers.put(name, graph.explore(cache)));
  }

  @Override
  public MembershipSource session() {
    return (MembershipSource) cruet;
  }

  @Override
  public List<String> graphs() {
    return List.copyOf(graphs.keySet());
  }

  @Override
  public boolean isInMemory(String graph) {
    return true;
  }

  @Override
  public <T> Optional<T> use(String name, GraphTask<T> graphTask) {
    return Optional.ofNullable(graphs.get(name))
        .map(graph -> graphTask.of(graph, requireNonNull(explorers.get(name))));
  }

  @Override
  public synchronized String submit(Job job, Graph graph, String graphName) {
    job.check();
    if (jobs.size() == MAX_JOBS) {
      remove(
          jobs.values().stream()
              .filter(Entry::hasEnded)
              .findFirst()
              .orElseThrow(
                  () ->
                      new HttpException(
                          HttpStatus.TOO_MANY_REQUESTS,
                          "the limit of "
                              + MAX_JOBS
                              + " jobs is waiting; cancel some, or try again later"))
              .id);
    }
    Entry entry = new Entry(Long.toString(++serial), job.program().getName(), graphName);
    jobs.put(entry.id, entry);
    entry.task = runner.submit(() -> run(entry, job, graph));
    return entry.id;
  }

  private void run(Entry entry, Job job, Graph graph) {
    try {
      if (entry.enter(JobStatus.State.RUNNING, null, null)) {
        Result result = ((ObservableSession) cruet).run(job, graph, entry.recorder);
        if (!entry.enter(JobStatus.State.DONE, result, null)) {
          result.close();
        }
      }
    } catch (RuntimeException | Error e) {
      entry.enter(
          JobStatus.State.FAILED, null, Objects.requireNonNullElse(e.getMessage(), e.toString()));
    }
  }

  private synchronized Optional<Entry> find(String id) {
    return Optional.ofNullable(jobs.get(id));
  }

  @Override
  public synchronized List<JobStatus> jobs(int most) {
    return jobs.values().stream().skip(Math.max(0, jobs.size() - most)).map(Entry::status).toList();
  }

  @Override
  public Optional<JobStatus> job(String id) {
    return find(id).map(Entry::status);
  }

  @Override
  public <T> T read(String id, Function<Result, T> reader) {
    Entry entry = find(id).orElseThrow(() -> HttpException.noJob(id));
    synchronized (entry) {
      return reader.apply(
          Optional.ofNullable(entry.result).orElseThrow(() -> HttpException.noJob(id)));
    }
  }

  @Override
  public synchronized void cancel(String id) {
    Entry entry = find(id).orElseThrow(() -> HttpException.noJob(id));
    if (entry.enter(JobStatus.State.CANCELLED, null, "the job was cancelled")) {
      requireNonNull(entry.task).cancel(true);
    }
  }

  @Override
  public synchronized void remove(String id) {
    Entry entry = find(id).orElseThrow(() -> HttpException.noJob(id));
    synchronized (entry) {
      jobs.remove(id);
      // Closing a result waits for any running job, so it is queued on the job thread.
      Optional.ofNullable(entry.result).ifPresent(result -> runner.execute(result::close));
      entry.result = null;
    }
  }

  @Override
  public void close() {
    runner.shutdownNow();
    cruet.close();
  }
}
