package io.cruet.service.internal;

import io.cruet.client.Job;
import io.cruet.client.JobStats;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.graph.internal.query.QueryJson;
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
  private final RequestLimiter limiter;
  private final ProgramRegistry programs;

  JobRoutes(Backend backend, RequestLimiter limiter, ProgramRegistry programs) {
    this.backend = backend;
    this.limiter = limiter;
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
              List<JsonResponse> jobs =
                  backend.jobs(Integer.MAX_VALUE).stream().map(this::describe).toList();
              return json -> JsonResponse.writeAll(json, "jobs", jobs);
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
    return backend.job(id).orElseThrow(() -> HttpException.noJob(id));
  }

  private JsonResponse submit(RequestParameters request) {
    JobRequestParser body = new JobRequestParser(request.context());
    Job job = body.job(programs);
    String id =
        backend
            .use(body.graph(), (graph, explorer) -> backend.submit(job, graph, body.graph()))
            .orElseThrow(() -> HttpException.noGraph(body.graph()));
    request.context().status(HttpStatus.ACCEPTED).header("Location", "/api/jobs/" + id);
    return describe(status(id));
  }

  private JsonResponse watch(RequestParameters request) {
    JobStatus job = status(request.inPath("id"));
    while (request.left("wait", 0).toMillis() > 0
        && job.state().isUnderWay()
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
      job = status(job.id());
    }
    return describe(job);
  }

  private JsonResponse cancel(RequestParameters request) {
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

  private JsonResponse result(RequestParameters request) {
    JobStatus job = status(request.inPath("id"));
    int offset = request.whole("offset", 0, 0, Integer.MAX_VALUE);
    int limit = request.whole("limit", Route.DEFAULT_ROWS, 1, Route.MAX_ROWS);
    if (job.state() != JobStatus.State.DONE) {
      throw new HttpException(
          HttpStatus.CONFLICT,
          "job "
              + job.id()
              + " has no result: "
              + job.failure()
                  .orElse("it has not ended; wait with GET /api/jobs/" + job.id() + "?wait=60"));
    }
    return limiter.take(
        request, () -> backend.read(job.id(), result -> page(result, offset, limit)));
  }

  private static JsonResponse page(Result result, int offset, int limit) {
    List<String> columns = result.columns();
    long total = result.graph().info().vertices();
    JobStats stats = result.stats();
    List<JsonResponse> rows =
        result.rows(offset, limit).stream()
            .<JsonResponse>map(
                row ->
                    json -> {
                      json.writeStringField("vertex", row.name());
                      for (String column : columns) {
                        QueryJson.value(json, column, row.value(column));
                      }
                    })
            .toList();
    return json -> {
      json.writeBooleanField("converged", stats.converged());
      json.writeNumberField("total", total);
      json.writeNumberField("offset", offset);
      JsonResponse.writeAll(json, "rows", rows);
    };
  }

  private JsonResponse describe(JobStatus job) {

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
