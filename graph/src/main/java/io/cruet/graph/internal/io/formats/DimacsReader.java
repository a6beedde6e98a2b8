package io.cruet.graph.internal.io.formats;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;

/**
 * Reads the formats of the DIMACS challenges: a line {@code p KIND VERTICES EDGES}, then arcs
 * ({@code a}) or undirected edges ({@code e}, or bare pairs as in PACE).
 */
public final class DimacsReader {
  private final LineSource source;
  private final long vertices;

  /** Where an arc has its weight. In a minimum-cost flow that is the cost, after two bounds. */
  private final int weightField;

  private final boolean needsWeights;
  private final LongAdder edges = new LongAdder();

  private DimacsReader(LineSource source, String kind, long vertices) {
    this.source = source;
    this.vertices = vertices;
    this.weightField = kind.equals("min") ? 5 : 3;
    this.needsWeights = Set.of("sp", "min", "max", "asn").contains(kind);
  }

  public static void read(Document document, ReadContext context) {
    LineSource source = new LineSource(document, context);
    LineFields header = source.fields;
    if (!source.next('c')) {
      throw document.error("it has no line such as 'p sp VERTICES EDGES'; it may be cut off");
    } else if (!header.string(0).equals("p") || header.string(1).equals("cnf")) {
      throw source.error(
          header,
          "is not a line such as 'p sp VERTICES EDGES'; for a plain edge list, use --format edges");
    }
    long line = header.line();
    String kind = header.string(1);
    long promised = source.count(header, 3, "edges");
    DimacsReader file = new DimacsReader(source, kind, source.count(header, 2, "vertices"));
    context.numberVertices(document, line, file.vertices);
    source.inParallel(thread -> row -> file.readLine(row, thread));
    source.checkCount(line, "edges", promised, file.edges.sum());
    source.conclude("DIMACS, of kind " + Quoting.of(kind));
  }

  private void readLine(LineFields row, int thread) {
    int tag = row.to(0) - row.from(0) == 1 ? row.first(0) : 0;
    if (row.first(0) == 'c' || tag == 'n') {
      return;
    }
    int first = tag == 'a' || tag == 'e' ? 1 : 0;
    int weight = tag == 'a' ? weightField : first + 2;
    boolean weighted = row.count() == weight + 1;
    if ((first == 0 && !row.isInteger(0))
        || !(weighted || (row.count() == first + 2 && !needsWeights))) {
      throw source.error(
          row, "is not an edge such as 'a FROM TO WEIGHT' or 'e FROM TO', nor a comment");
    }
    EdgeWriter writer = source.context.writer(thread, tag == 'a');
    int from = writer.key(source.vertex(row, first, vertices));
    int to = writer.key(source.vertex(row, first + 1, vertices));
    if (weighted) {
      writer.edge(from, to, source.weights.parse(row, weight));
    } else {
      writer.edge(from, to);
    }
    edges.increment();
  }
}
