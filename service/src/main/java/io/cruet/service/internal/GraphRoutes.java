package io.cruet.service.internal;

import io.cruet.client.CruetException;
import io.cruet.graph.CacheCounts;
import io.cruet.graph.Explorer;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.Queries;
import io.cruet.graph.Search;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.query.QueryJson;
import io.cruet.store.StoreException;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** The routes that list graphs and query them. */
final class GraphRoutes {
  private static final int DEFAULT_TOP = 10;

  private final Backend backend;
  private final RequestLimiter limiter;

  GraphRoutes(Backend backend, RequestLimiter limiter) {
    this.backend = backend;
    this.limiter = limiter;
  }

  List<Route> routes() {
    return List.of(
        new Route(HandlerType.GET, "/api/graphs", List.of(), Route.Access.QUERY, request -> list()),
        new Route(
            HandlerType.GET,
            "/api/graphs/{graph}",
            List.of(),
            Route.Access.QUERY,
            request ->
                describe(request.inPath("graph"))
                    .orElseThrow(() -> HttpException.noGraph(request.inPath("graph")))),
        query("path", "from to maxDistance", GraphRoutes::path),
        query(
            "bfs",
            "from depth limit direction",
            (request, graph) ->
                reply(
                    graph.queries().breadthFirst(vertex(request, "from", graph), search(request)))),
        query(
            "dfs",
            "from depth limit direction",
            (request, graph) ->
                reply(graph.queries().depthFirst(vertex(request, "from", graph), search(request)))),
        query(
            "neighbors",
            "from hops limit direction",
            (request, graph) ->
                reply(
                    graph
                        .queries()
                        .neighbors(
                            vertex(request, "from", graph),
                            request.whole("hops", 1, 0, Integer.MAX_VALUE),
                            search(request)))),
        query(
            "vertex",
            "name",
            (request, graph) -> {
              Queries.Profile profile = graph.queries().vertex(vertex(request, "name", graph));
              return json -> QueryJson.profile(json, profile);
            }),
        query(
            "top",
            "property k",
            (request, graph) -> {
              List<Queries.Ranked> top =
                  graph
                      .queries()
                      .top(
                          request.required("property"),
                          request.whole("k", DEFAULT_TOP, 1, Route.MAX_ROWS),
                          search(request));
              return json -> QueryJson.top(json, top);
            }));
  }

  private Route query(
      String name,
      String parameters,
      BiFunction<RequestParameters, Explorer, JsonResponse> answer) {
    return new Route(
        HandlerType.GET,
        "/api/graphs/{graph}/" + name,
        List.of((parameters + " timeout").split(" ", -1)),
        Route.Access.QUERY,
        request ->
            backend
                .use(
                    request.inPath("graph"),
                    (graph, explorer) ->
                        limiter.take(request, () -> answer.apply(request, explorer)))
                .orElseThrow(() -> HttpException.noGraph(request.inPath("graph"))));
  }

  private static JsonResponse path(RequestParameters request, Explorer graph) {
    Optional<Queries.Route> route =
        graph
            .queries()
            .path(
                vertex(request, "from", graph),
                vertex(request, "to", graph),
                search(request)
                    .withMaxDistance(
                        request.number(
                            "maxDistance", Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY)));
    return json -> QueryJson.path(json, route);
  }

  private static JsonResponse reply(Queries.Visits visits) {
    return json -> QueryJson.visits(json, visits);
  }

  private static String vertex(RequestParameters request, String parameter, Explorer graph) {
    String name = request.required(parameter);
    if (graph.idOf(name) < 0) {
      throw new HttpException(HttpStatus.NOT_FOUND, "the graph has no vertex " + Quoting.of(name));
    }
    return name;
  }

  private static Search search(RequestParameters request) {

    return Search.defaults()
        .withDirection(request.direction())
        .withTimeout(request.timeLeft())
        .withMaxDepth(request.whole("depth", Integer.MAX_VALUE, 0, Integer.MAX_VALUE))
        .withLimit(request.whole("limit", Route.DEFAULT_ROWS, 1, Route.MAX_ROWS));
  }

  private JsonResponse list() {
    List<JsonResponse> graphs =
        backend.graphs().stream().flatMap(name -> describeOrError(name).stream()).toList();
    return json -> JsonResponse.writeAll(json, "graphs", graphs);
  }

  /**
   * Describes a graph, or the error in reading it, so that one unreadable graph does not fail the
   * whole list.
   */
  private Optional<JsonResponse> describeOrError(String name) {
    try {
      return describe(name);
    } catch (CruetException | StoreException e) {
      return Optional.of(
          json -> {
            json.writeStringField("name", name);
            json.writeStringField("error", e.getMessage());
          });
    }
  }

  private Optional<JsonResponse> describe(String name) {
    return backend.use(
        name,
        (graph, explorer) -> {
          GraphInfo info = graph.info();
          List<PropertyInfo> properties = explorer.properties();
          CacheCounts cache = explorer.cacheCounts();
          return json -> {
            json.writeStringField("name", name);
            json.writeNumberField("vertices", info.vertices());
            json.writeNumberField("edges", info.edges());
            json.writeBooleanField("directed", info.directed());
            json.writeBooleanField("weighted", info.weighted());
            QueryJson.properties(json, properties);
            json.writeObjectFieldStart("cache");
            json.writeNumberField("hits", cache.hits());
            json.writeNumberField("misses", cache.misses());
            json.writeNumberField("bytes", cache.bytes());
            json.writeEndObject();
          };
        });
  }
}
