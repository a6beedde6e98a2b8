package io.cruet.service.internal;

import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.client.JobStatus;
import io.cruet.graph.Search;
import io.cruet.service.internal.view.ClusterPage;
import io.cruet.service.internal.view.DegreeHistogram;
import io.cruet.service.internal.view.GraphPages;
import io.cruet.service.internal.view.Html;
import io.cruet.service.internal.view.JobPages;
import io.cruet.store.StoreException;
import io.javalin.http.HandlerType;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Function;

/**
 * The routes behind the dashboard's pages, which are not part of the public API. Each returns the
 * HTML of the page's body, and whether the browser should keep polling.
 */
final class DashboardRoutes {
  private final Backend backend;
  private final RequestLimiter limiter;
  private final ProgramRegistry programs;
  private final Map<Graph, DegreeHistogram> histograms =
      Collections.synchronizedMap(new WeakHashMap<>());

  DashboardRoutes(Backend backend, RequestLimiter limiter, ProgramRegistry programs) {
    this.backend = backend;
    this.limiter = limiter;
    this.programs = programs;
  }

  List<Route> routes() {
    return List.of(
        route(
            "cluster",
            Route.Access.FULL,
            request -> page(ClusterPage.of(backend.session().membership()), true)),
        route(
            "jobs",
            Route.Access.FULL,
            request ->
                page(
                    JobPages.list(
                        backend.jobs(JobPages.MAX_LISTED),
                        programs::nameOf,
                        programs.names(),
                        backend.graphs()),
                    true)),
        route("jobs/{id}", Route.Access.FULL, this::job),
        route(
            "graphs",
            Route.Access.QUERY,
            request ->
                page(
                    GraphPages.list(
                        backend.graphs().stream().flatMap(name -> rowOf(name).stream()).toList()),
                    true)),
        route(
            "graphs/{graph}",
            Route.Access.QUERY,
            this::graph,
            "from",
            "to",
            "hops",
            "direction",
            "property"));
  }

  private static Route route(
      String path,
      Route.Access access,
      Function<RequestParameters, JsonResponse> answer,
      String... parameters) {
    return new Route(HandlerType.GET, "/dashboard/" + path, List.of(parameters), access, answer);
  }

  private static JsonResponse page(Html body, boolean live) {
    return json -> {
      json.writeStringField("html", body.toString());
      json.writeBooleanField("live", live);
    };
  }

  private JsonResponse job(RequestParameters request) {
    String id = request.inPath("id");
    JobStatus job = backend.job(id).orElseThrow(() -> HttpException.noJob(id));
    Optional<Html> outcome =
        job.state() == JobStatus.State.DONE
            ? Optional.of(limiter.take(request, () -> outcomeOf(id)))
            : Optional.empty();
    return page(
        JobPages.one(job, programs.nameOf(job.program()), outcome), job.state().isUnderWay());
  }

  /**
   * Renders a job's result, or an error if it was lost with a memory server, so that the rest of
   * the page still shows.
   */
  private Html outcomeOf(String id) {
    try {
      return backend.read(id, JobPages::outcome);
    } catch (CruetException | StoreException e) {
      return JobPages.noOutcome(String.valueOf(e.getMessage()));
    }
  }

  /**
   * Returns a graph's row in the list. A graph that cannot be read gets an error, so that the
   * others are still listed.
   */
  private Optional<List<Object>> rowOf(String name) {
    try {
      return backend.isInMemory(name)
          ? backend.use(name, (graph, explorer) -> GraphPages.row(name, graph))
          : Optional.of(
              GraphPages.row(
                  name,
                  "it has lost a memory server, and comes back if there is a data directory"));
    } catch (CruetException | StoreException e) {
      return Optional.of(GraphPages.row(name, String.valueOf(e.getMessage())));
    }
  }

  private JsonResponse graph(RequestParameters request) {
    String name = request.inPath("graph");
    GraphPages.Question question =
        new GraphPages.Question(
            request.optional("from").orElse(""),
            request.optional("to").orElse(""),
            request.whole("hops", 2, 1, Integer.MAX_VALUE),
            Search.defaults().withDirection(request.direction()).withTimeout(request.timeLeft()));
    return backend
        .use(
            name,
            (graph, explorer) ->
                limiter.take(
                    request,
                    () -> {
                      DegreeHistogram histogram =
                          histograms.computeIfAbsent(graph, key -> new DegreeHistogram());
                      boolean counted = histogram.advance(explorer);
                      return page(
                          GraphPages.one(
                              name,
                              graph,
                              explorer,
                              histogram,
                              question,
                              request.optional("property").orElse("")),
                          !counted);
                    }))
        .orElseThrow(() -> HttpException.noGraph(name));
  }
}
