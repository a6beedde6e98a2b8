package io.cruet.graph.internal.io.formats;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Locale;
import java.util.Set;

/**
 * Reads Pajek files: numbered vertices with labels, which become their names, and then sections of
 * arcs and edges.
 */
public final class PajekReader {
  private static final Set<String> EDGE_SECTIONS =
      Set.of("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix");

  /** What a project file holds beside its network. Each has a {@code *Vertices} line of its own. */
  private static final Set<String> OTHER_SECTIONS =
      Set.of("*partition", "*vector", "*permutation", "*cluster", "*hierarchy");

  private final LineSource source;
  private final LineFields fields;
  private final DeclaredVertices nodes;
  private final Int2IntOpenHashMap keys = new Int2IntOpenHashMap();
  private String section = "";
  private long sectionLine;
  private long vertices = -1;

  /** In a two-mode (bipartite) network, the number of vertices in the first mode; otherwise 0. */
  private long firstMode;

  private long cells;

  private PajekReader(LineSource source) {
    this.source = source;
    this.fields = source.fields;
    this.nodes = new DeclaredVertices(source, source.context.writer(0, true));
  }

  public static void read(Document document, ReadContext context) {
    PajekReader file = new PajekReader(new LineSource(document, context));
    while (file.source.next('%')) {
      file.readLine();
    }
    file.endSection();
    file.source.conclude("Pajek");
  }

  private void readLine() {
    if (fields.first(0) == '*' && !fields.firstQuoted()) {
      startSection(fields.string(0).toLowerCase(Locale.ROOT));
      return;
    }
    switch (section) {
      case "*vertices" -> readVertex();
      case "*arcs", "*edges" -> readEdge(source.context.writer(0, section.equals("*arcs")));
      case "*arcslist", "*edgeslist" ->
          readList(source.context.writer(0, section.equals("*arcslist")));
      case "*matrix" -> readCells(source.context.writer(0, true));
      case "", "*network" ->
          throw source.error(
              fields, "comes before '*Vertices'; for a plain edge list, use --format edges");
      default -> {}
    }
  }

  private void startSection(String name) {
    if (name.equals("*vertices") && OTHER_SECTIONS.contains(section)) {
      return;
    }
    endSection();
    if (name.equals("*vertices") || name.equals("*network")) {
      if (vertices >= 0) {
        throw source.error(fields, "starts a second network; put each in a file of its own");
      } else if (name.equals("*vertices")) {
        vertices = source.count(fields, 1, "vertices");
        firstMode =
            fields.count() > 2
                ? Math.min(vertices, source.count(fields, 2, "vertices of the first mode"))
                : 0;
        source.context.checkVertexCount(source.document, fields.line(), vertices);
      }
    } else if (EDGE_SECTIONS.contains(name) && vertices < 0) {
      throw source.error(fields, "comes before '*Vertices'");
    } else if (!EDGE_SECTIONS.contains(name) && !OTHER_SECTIONS.contains(name)) {
      throw source.error(
          fields,
          "is not a section that can be read; those are *Vertices, *Arcs, *Edges, *Arcslist,"
              + " *Edgeslist and *Matrix");
    }
    section = name;
    sectionLine = fields.line();
    cells = 0;
  }

  private void endSection() {
    if (section.equals("*matrix")) {
      source.checkCount(sectionLine, "values", matrixCells(), cells);
    }
    for (int vertex = 1; section.equals("*vertices") && vertex <= vertices; vertex++) {
      if (!keys.containsKey(vertex)) {
        keys.put(vertex, nodes.addLabelled(Integer.toString(vertex), "", sectionLine));
      }
    }
  }

  private void readVertex() {
    int vertex = source.vertex(fields, 0, vertices);
    if (keys.containsKey(vertex)) {
      throw source.error(
          fields,
          "declares vertex " + vertex + " a second time; a line such as '*Arcs' may be missing");
    }
    boolean labelled = fields.count() > 1 && source.context.options().labels().orElse(true);
    keys.put(
        vertex,
        nodes.addLabelled(
            Integer.toString(vertex), labelled ? source.text(fields, 1) : "", fields.line()));
  }

  private int key(int index) {
    return keys.get(source.vertex(fields, index, vertices));
  }

  /** A weight may be left out. Drawing hints, such as {@code c Blue}, may follow. */
  private void readEdge(EdgeWriter writer) {
    if (fields.count() == 2
        || (fields.count() > 3
            && fields.string(2).matches("[a-z]{1,4}[12]?")
            && !fields.string(2).matches("nan?|inf"))) {
      writer.edge(key(0), key(1));
    } else {
      writer.edge(key(0), key(1), source.weights.parse(fields, 2));
    }
  }

  private void readList(EdgeWriter writer) {
    for (int i = 1, from = key(0); i < fields.count(); i++) {
      writer.edge(from, key(i));
    }
  }

  private long matrixCells() {
    return (firstMode > 0 ? firstMode : vertices) * (vertices - firstMode);
  }

  private void readCells(EdgeWriter writer) {
    long width = vertices - firstMode;
    for (int i = 0; i < fields.count(); i++, cells++) {
      double weight = source.weights.parse(fields, i);
      if (weight != 0 && cells < matrixCells()) {
        writer.edge(
            keys.get((int) (cells / width) + 1),
            keys.get((int) (firstMode + cells % width) + 1),
            weight);
      }
    }
  }
}
