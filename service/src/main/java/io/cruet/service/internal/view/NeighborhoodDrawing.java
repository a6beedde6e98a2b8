package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;

import io.cruet.graph.Explorer;
import io.cruet.graph.Queries;
import io.cruet.graph.VertexHandle;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.CellFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws a few vertices of a graph, each a link to its own neighbourhood, and the edges between
 * them.
 */
final class NeighborhoodDrawing {
  static final int MAX_VERTICES = 35;

  /** With more edges per vertex than this, a drawing is unreadable. */
  private static final int MAX_DENSITY = 3;

  private static final int WIDTH = 1080;
  private static final int MARGIN_X = 110;
  private static final int MARGIN_Y = 44;
  private static final int PATH_COLUMNS = 7;
  private static final int PATH_ROW = 90;
  private static final int RINGS_HEIGHT = 480;
  private static final int RADIUS = 8;

  private record PlacedVertex(String name, long id, double x, double y, boolean marked) {}

  private final String graph;
  private final Explorer explorer;

  NeighborhoodDrawing(String graph, Explorer explorer) {
    this.graph = graph;
    this.explorer = explorer;
  }

  static Html.Attribute linkTo(String graph, String vertex) {
    return PageComponents.linkTo("graphs", graph, "?from=" + PageComponents.encode(vertex));
  }

  /** Draws a path in rows that run alternately left to right and right to left. */
  Html along(Queries.Route route) {
    List<String> names = route.vertices();
    List<PlacedVertex> placed = new ArrayList<>();
    int columns = Math.max(2, Math.min(PATH_COLUMNS, names.size()));
    for (int i = 0; i < Math.min(MAX_VERTICES, names.size()); i++) {
      int row = i / columns;
      int column = row % 2 == 0 ? i % columns : columns - 1 - i % columns;
      placed.add(
          placeAt(
              names.get(i),
              MARGIN_X + column * (WIDTH - 2.0 * MARGIN_X) / (columns - 1),
              MARGIN_Y + row * (double) PATH_ROW,
              i == 0 || i == names.size() - 1));
    }
    return picture(
        "The distance is "
            + CellFormatter.show(route.distance())
            + ", over "
            + NumberFormats.count(names.size() - 1L, "edge")
            + (placed.size() < names.size()
                ? "; its first " + MAX_VERTICES + " vertices are drawn."
                : "."),
        (int) placed.get(placed.size() - 1).y() + MARGIN_Y,
        placed,
        IntStream.range(1, placed.size())
            .mapToObj(i -> edge(placed.get(i - 1), placed.get(i), explorer.info().weighted()))
            .flatMap(Optional::stream));
  }

  /**
   * Draws a neighbourhood as a radial tree, with the start in the centre and one ring for each hop.
   */
  Html around(Queries.Visits found) {
    List<Queries.Visit> visits = found.vertices();
    int rings = Math.max(1, visits.get(visits.size() - 1).depth());
    List<PlacedVertex> placed = new ArrayList<>();
    place(visits.get(0), visits, rings, 0, 2 * Math.PI, placed);
    List<Html> all = edgesAmong(placed, (from, to) -> true);
    boolean dense = all.size() > MAX_DENSITY * placed.size();
    Set<List<String>> tree =
        visits.stream()
            .skip(1)
            .map(visit -> Arrays.asList(visit.parent(), visit.vertex()))
            .collect(Collectors.toSet());
    return picture(
        NumberFormats.count(visits.size() - 1L, "neighbour")
            + " of "
            + Quoting.of(visits.get(0).vertex())
            + (found.truncated() ? ", and there are more." : ".")
            + (dense
                ? " Of their "
                    + NumberFormats.count(all.size(), "edge")
                    + ", only those of the search are drawn."
                : ""),
        RINGS_HEIGHT,
        placed,
        (dense
                ? edgesAmong(
                    placed,
                    (from, to) ->
                        tree.contains(List.of(from, to)) || tree.contains(List.of(to, from)))
                : all)
            .stream());
  }

  private List<Html> edgesAmong(List<PlacedVertex> placed, BiPredicate<String, String> wanted) {
    return placed.stream()
        .flatMap(
            from ->
                placed.stream()
                    .filter(
                        to ->
                            explorer.info().directed() ? to.id() != from.id() : to.id() > from.id())
                    .filter(to -> wanted.test(from.name(), to.name()))
                    .flatMap(to -> edge(from, to, false).stream()))
        .toList();
  }

  /**
   * Places a vertex in the middle of its sector, and divides the sector among its children in
   * proportion to their numbers of leaves.
   */
  private void place(
      Queries.Visit visit,
      List<Queries.Visit> all,
      int rings,
      double start,
      double sector,
      List<PlacedVertex> placed) {
    double reach = (double) visit.depth() / rings;
    double angle = start + sector / 2;
    placed.add(
        placeAt(
            visit.vertex(),
            WIDTH / 2.0 - reach * (WIDTH / 2.0 - MARGIN_X) * Math.cos(angle),
            RINGS_HEIGHT / 2.0 - reach * (RINGS_HEIGHT / 2.0 - MARGIN_Y) * Math.sin(angle),
            visit.depth() == 0));
    double next = start;
    for (Queries.Visit child : childrenOf(visit, all)) {
      double share = sector * leavesUnder(child, all) / leavesUnder(visit, all);
      place(child, all, rings, next, share, placed);
      next += share;
    }
  }

  private static List<Queries.Visit> childrenOf(Queries.Visit parent, List<Queries.Visit> all) {
    return all.stream().filter(visit -> parent.vertex().equals(visit.parent())).toList();
  }

  private static int leavesUnder(Queries.Visit visit, List<Queries.Visit> all) {
    return Math.max(
        1, childrenOf(visit, all).stream().mapToInt(child -> leavesUnder(child, all)).sum());
  }

  private PlacedVertex placeAt(String name, double x, double y, boolean marked) {
    return new PlacedVertex(name, explorer.idOf(name), x, y, marked);
  }

  private Html picture(String caption, int height, List<PlacedVertex> placed, Stream<Html> edges) {
    Html arrowhead =
        tag(
            "marker",
            attribute("id", "arrow"),
            attribute("viewBox", "0 0 8 8"),
            attribute("refX", 7),
            attribute("refY", 4),
            attribute("markerWidth", 6),
            attribute("markerHeight", 6),
            attribute("orient", "auto"),
            tag("path", attribute("d", "M0 0L8 4L0 8z")));
    return tag(
        "figure",
        tag("figcaption", caption),
        Svg.picture(caption, WIDTH, height, arrowhead, edges, placed.stream().map(this::vertex)));
  }

  private Html vertex(PlacedVertex placedVertex) {
    return tag(
        "a",
        linkTo(graph, placedVertex.name()),
        tag("title", placedVertex.name()),
        tag(
            placedVertex.marked() ? "circle.pushed" : "circle.computing",
            attribute("cx", placedVertex.x()),
            attribute("cy", placedVertex.y()),
            attribute("r", RADIUS)),
        Svg.text(
            "middle.name",
            placedVertex.x(),
            placedVertex.y() + RADIUS + 15,
            Svg.shorten(placedVertex.name(), 22)));
  }

  private Optional<Html> edge(PlacedVertex from, PlacedVertex to, boolean showWeight) {
    OptionalDouble weight = lightest(from.id(), to.id());
    double gap = (RADIUS + 2) / Math.max(1, Math.hypot(to.x() - from.x(), to.y() - from.y()));
    return weight.stream()
        .mapToObj(
            lightest ->
                Html.of(
                    Svg.line(
                        explorer.info().directed() ? "edge.directed" : "edge",
                        from.x(),
                        from.y(),
                        to.x() - gap * (to.x() - from.x()),
                        to.y() - gap * (to.y() - from.y())),
                    showWeight
                        ? Svg.text(
                            "middle.weight",
                            (from.x() + to.x()) / 2,
                            (from.y() + to.y()) / 2 + 4,
                            CellFormatter.brief(lightest))
                        : Html.NONE))
        .findFirst();
  }

  /**
   * Returns the least weight of an edge from one vertex to another. Edges are sorted by target, so
   * this is a binary search.
   */
  private OptionalDouble lightest(long from, long to) {
    try (VertexHandle source = explorer.vertex(from)) {
      int low = 0;
      for (int high = source.outDegree(); low < high; ) {
        int middle = (low + high) >>> 1;
        if (source.outNeighbor(middle) < to) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return IntStream.range(low, source.outDegree())
          .takeWhile(edge -> source.outNeighbor(edge) == to)
          .mapToDouble(source::outWeight)
          .min();
    }
  }
}
