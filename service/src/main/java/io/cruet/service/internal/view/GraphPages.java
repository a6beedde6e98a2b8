package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;

import io.cruet.client.Graph;
import io.cruet.graph.BadInputException;
import io.cruet.graph.Explorer;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.Search;
import io.cruet.graph.VertexHandle;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.CellFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Renders the list of graphs, and the page of a single graph. */
public final class GraphPages {
  static final String NO_GRAPHS =
      "There are no graphs. Add one with 'cruet import FILE --name NAME'.";

  private static final int TOP_ROWS = 10;

  /**
   * The contents of the query form. An empty {@code to} asks for a neighbourhood instead of a path,
   * and an empty {@code from} means that there is no query.
   */
  public record Question(String from, String to, int hops, Search search) {}

  private GraphPages() {}

  /** Renders the list of graphs from rows that {@link #row} made. */
  public static Html list(List<List<Object>> rows) {
    return Html.of(
        tag("h1", "Graphs"),
        PageComponents.live(
            "graphs",
            PageComponents.card(
                "In memory",
                rows.isEmpty()
                    ? PageComponents.empty(NO_GRAPHS)
                    : PageComponents.table(
                        List.of("Name", "Vertices", "Edges", "Kind", "Size"), rows.stream()))));
  }

  public static List<Object> row(String name, Graph graph) {
    GraphInfo info = graph.info();
    return List.of(
        tag("a", PageComponents.linkTo("graphs", name, ""), name),
        NumberFormats.whole(info.vertices()),
        NumberFormats.whole(info.edges()),
        kindOf(info),
        NumberFormats.bytes(graph.bytes()));
  }

  public static List<Object> row(String name, String failure) {
    return List.of(name, "", "", PageComponents.problem(failure), "");
  }

  private static String kindOf(GraphInfo info) {
    return (info.directed() ? "directed" : "undirected") + (info.weighted() ? ", weighted" : "");
  }

  /**
   * Renders a graph's page, with the answer to the query and the top values of a property. If
   * {@code property} is not a numeric vertex property, the first such property is shown.
   */
  public static Html one(
      String name,
      Graph graph,
      Explorer explorer,
      DegreeHistogram histogram,
      Question question,
      String property) {
    GraphInfo info = graph.info();
    return Html.of(
        tag("h1", name, tag("small", " · " + kindOf(info))),
        tag(
            "div.tiles",
            PageComponents.tile("vertices", NumberFormats.whole(info.vertices())),
            PageComponents.tile("edges", NumberFormats.whole(info.edges())),
            PageComponents.tile(
                "highest degree",
                NumberFormats.whole(Math.max(info.maxOutDegree(), info.maxInDegree()))),
            PageComponents.tile("in memory", NumberFormats.bytes(graph.bytes()))),
        PageComponents.card(
            "Draw a path or a neighbourhood",
            form(question),
            orProblem(() -> answer(new NeighborhoodDrawing(name, explorer), explorer, question))),
        PageComponents.live("degrees", histogram.draw(info)),
        PageComponents.card(
            "Top results", orProblem(() -> top(name, explorer, property, question.search()))));
  }

  private static Html form(Question question) {
    return tag(
        "form",
        attribute("id", "query"),
        PageComponents.field(
            "From", "from", attribute("value", question.from()), attribute("required", "")),
        PageComponents.field(
            "To", "to", attribute("value", question.to()), attribute("placeholder", "for a path")),
        PageComponents.field(
            "Hops",
            "hops",
            attribute("value", question.hops()),
            attribute("type", "number"),
            attribute("min", 1)),
        PageComponents.choice(
            "Direction",
            "direction",
            List.of("out", "in", "both"),
            question.search().direction().name().toLowerCase(Locale.ROOT)),
        tag("button.main", "Draw"));
  }

  private static Html answer(NeighborhoodDrawing drawing, Explorer explorer, Question question) {
    if (question.from().isEmpty()) {
      try (VertexHandle first = explorer.vertex(0)) {
        return PageComponents.empty(
            "Name a vertex, such as "
                + Quoting.of(first.name())
                + ". A path follows the edges' direction.");
      }
    }
    return question.to().isEmpty()
        ? drawing.around(
            explorer
                .queries()
                .breadthFirst(
                    question.from(),
                    question
                        .search()
                        .withMaxDepth(question.hops())
                        .withLimit(NeighborhoodDrawing.MAX_VERTICES)))
        : explorer
            .queries()
            .path(question.from(), question.to(), question.search())
            .map(drawing::along)
            .orElseGet(
                () ->
                    PageComponents.empty(
                        "No path leads from "
                            + Quoting.of(question.from())
                            + " to "
                            + Quoting.of(question.to())
                            + "."));
  }

  /**
   * Renders a query's result or its error, so that a failure does not break the rest of the page.
   */
  private static Html orProblem(Supplier<Html> query) {
    try {
      return query.get();
    } catch (BadInputException | CancellationException e) {
      return PageComponents.problem(String.valueOf(e.getMessage()));
    }
  }

  private static Html top(String graph, Explorer explorer, String wanted, Search search) {
    List<String> ranked =
        explorer.properties().stream()
            .filter(
                property ->
                    !property.onEdges()
                        && (property.type() == PropertyType.LONG
                            || property.type() == PropertyType.DOUBLE))
            .map(PropertyInfo::name)
            .toList();
    if (ranked.isEmpty()) {
      return PageComponents.empty(
          "It has no property of numbers. Start a job, and save its result as one.");
    }
    String shown = ranked.contains(wanted) ? wanted : ranked.get(0);
    return Html.of(
        tag(
            "p.tabs",
            ranked.stream()
                .map(
                    each ->
                        tag(
                            each.equals(shown) ? "a.state.running" : "a.state",
                            PageComponents.linkTo(
                                "graphs", graph, "?property=" + PageComponents.encode(each)),
                            each))),
        PageComponents.table(
            List.of("vertex", shown),
            explorer.queries().top(shown, TOP_ROWS, search).stream()
                .map(
                    one ->
                        List.of(
                            tag("a", NeighborhoodDrawing.linkTo(graph, one.vertex()), one.vertex()),
                            CellFormatter.brief(one.value())))));
  }
}
