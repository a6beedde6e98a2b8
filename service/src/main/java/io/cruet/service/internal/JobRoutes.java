package io.cruet.service.internal;

import io.cruet.client.Job;
import io.cruet.client.JobStats;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.graph.internal.query.Answers;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The routes that submit, watch, cancel and read jobs. */
final class JobRoutes {
  private static final int POLL_MILLIS = 100;

  private final Backend backend;
  private final Turns turns;
  private final Offered programs;

  JobRoutes(Backend backend, Turns turns, Offered programs) {
    this.backend = backend;
    this.turns = turns;
    this.programs = programs;
  }

  List<Route> routes() {
    return List.of(
        new Route(HandlerType.POST, "/api/jobs", List.of(), Route.Access.FULL, this::submit),
        new Route(
            HandlerType.GET,
            "/api/jobs",
            List.of(),
            Route.Access.FULL,
            request -> {
              List<Reply> jobs =
                  backend.jobs(Integer.MAX_VALUE).stream().map(this::describe).toList();
              return json -> Reply.writeAll(json, "jobs", jobs);
            }),
        new Route(
            HandlerType.GET, "/api/jobs/{id}", List.of("wait"), Route.Access.FULL, this::watch),
        new Route(
            HandlerType.DELETE, "/api/jobs/{id}", List.of("keep"), Route.Access.FULL, this::cancel),
        new Route(
            HandlerType.GET,
            "/api/jobs/{id}/result",
            List.of("offset", "limit"),
            Route.Access.FULL,
            this::result));
  }

  private JobStatus status(String id) {
    return backend.job(id).orElseThrow(() -> Refusal.noJob(id));
  }

  private Reply submit(Request request) {
    JobBody body = new JobBody(request.context());
    Job job = body.job(programs);
    String id =
        backend
            .use(body.graph(), (graph, explorer) -> backend.submit(job, graph, body.graph()))
            .orElseThrow(() -> Refusal.noGraph(body.graph()));
    request.context().status(HttpStatus.ACCEPTED).header("Location", "/api/jobs/" + id);
    return describe(status(id));
  }

  private Reply watch(Request request) {
    JobStatus job = status(request.inPath("id"));
    while (request.left("wait", 0).toMillis() > 0
        && job.state().isUnderWay()
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
      job = status(job.id());
    }
    return describe(job);
  }

  private Reply cancel(Request request) {
    JobStatus job = status(request.inPath("id"));
    boolean keep = request.flag("keep");
    if (job.state().isUnderWay()) {
      backend.cancel(job.id());
    } else if (!keep) {
      backend.remove(job.id());
    }
    Optional<JobStatus> after = backend.job(job.id());
    return json -> {
      describe(after.orElse(job)).write(json);
      json.writeBooleanField("removed", after.isEmpty());
    };
  }

  private Reply result(Request request) {
    JobStatus job = status(request.inPath("id"));
    int offset = request.whole("offset", 0, 0, Integer.MAX_VALUE);
    int limit = request.whole("limit", Route.DEFAULT_ROWS, 1, Route.MAX_ROWS);
    if (job.state() != JobStatus.State.DONE) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "job "
              + job.id()
              + " has no result: "
              + job.failure()
                  .orElse("it has not ended; wait with GET /api/jobs/" + job.id() + "?wait=60"));
    }
    return turns.take(request, () -> backend.read(job.id(), result -> page(result, offset, limit)));
  }

  private static Reply page(Result result, int offset, int limit) {
    List<String> columns = result.columns();
    long total = result.graph().info().vertices();
    JobStats stats = result.stats();
    List<Reply> rows =
        result.rows(offset, limit).stream()
            .<Reply>map(
                row ->
                    json -> {
                      json.writeStringField("vertex", row.name());
                      for (String column : columns) {
                        Answers.value(json, column, row.value(column));
                      }
                    })
            .toList();
    return json -> {
      json.writeBooleanField("converged", stats.converged());
      json.writeNumberField("total", total);
      json.writeNumberField("offset", offset);
      Reply.writeAll(json, "rows", rows);
    };
  }

  private Reply describe(JobStatus job) {

    return json -> {
      json.writeStringField("id", job.id());
      json.writeStringField("state", job.state().name().toLowerCase(Locale.ROOT));
      json.writeStringField("program", programs.nameOf(job.program()));
      json.writeStringField("graph", job.graph());
      json.writeNumberField("supersteps", job.supersteps());
      json.writeStringField("waitingFor", job.waitingFor().orElse(null));
      json.writeStringField("failure", job.failure().orElse(null));
    };
  }
}
