package io.cruet.graph.internal.io.formats;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;

/**
 * Reads METIS files. After the header, line i lists the neighbours of vertex i, and every edge is
 * listed at both of its ends.
 */
public final class MetisReader {
  private static final String OTHERWISE =
      "; if the file is not METIS, use --format edges or --format adjacency";

  private final LineSource source;
  private final LineFields fields;
  private final long vertices;
  private final boolean weighted;

  /** The number of fields at the start of a line that are the vertex's own size and weights. */
  private final long skipped;

  /** For vertices still to come, the sum of the hashes of the edges that they must list. */
  private final Int2LongOpenHashMap owed = new Int2LongOpenHashMap();

  private long edges;

  private MetisReader(LineSource source) {
    this.source = source;
    this.fields = source.fields;
    String flags = "000" + fields.string(2);
    if (fields.count() < 2 || fields.count() > 4 || !flags.matches("[01]{3,6}")) {
      throw source.error(fields, "is not a header such as 'VERTICES EDGES 001'" + OTHERWISE);
    }
    this.vertices = source.count(fields, 0, "vertices");
    this.weighted = flags.endsWith("1");
    long constraints = fields.count() == 4 ? source.count(fields, 3, "vertex weights") : 1;
    this.skipped =
        (flags.charAt(flags.length() - 3) - '0')
            + (flags.charAt(flags.length() - 2) - '0') * Math.min(constraints, Integer.MAX_VALUE);
  }

  public static void read(Document document, ReadContext context) {
    LineSource source = new LineSource(document, context);
    if (source.next('%')) {
      new MetisReader(source).read();
    }
  }

  private void read() {
    long header = fields.line();
    long promised = source.count(fields, 1, "edges");
    source.context.numberVertices(source.document, header, vertices);
    EdgeWriter writer = source.context.writer(0, false);
    int vertex = 0;
    while (source.nextLine()) {
      if (fields.first(0) == '%' || (vertex == vertices && fields.count() == 0)) {
        continue;
      } else if (vertex == vertices) {
        throw source.error(
            fields, "is past the " + vertices + " vertices that the header promises" + OTHERWISE);
      }
      readNeighbors(++vertex, writer);
    }
    // Editors drop the trailing blank lines of isolated vertices, which loses nothing.
    if (!owed.isEmpty()) {
      source.checkCount(header, "vertices", vertices, vertex);
    }
    source.checkCount(header, "edges", promised, edges);
    source.conclude("METIS" + (skipped > 0 ? ", without the weights of its vertices" : ""));
  }

  private void readNeighbors(int vertex, EdgeWriter writer) {
    int step = weighted ? 2 : 1;
    if (fields.count() < skipped || (fields.count() - skipped) % step != 0) {
      throw source.error(fields, "lacks a weight that the header calls for" + OTHERWISE);
    }
    long listed = 0;
    for (int i = (int) skipped; i < fields.count(); i += step) {
      int neighbor = source.vertex(fields, i, vertices);
      double weight = weighted ? source.weights.parse(fields, i + 1) : 1;
      if (neighbor < vertex) {
        listed += hash(neighbor, weight);
        continue;
      } else if (neighbor > vertex) {
        owed.addTo(neighbor, hash(vertex, weight));
      }
      if (weighted) {
        writer.edge(writer.key(vertex), writer.key(neighbor), weight);
      } else {
        writer.edge(writer.key(vertex), writer.key(neighbor));
      }
      edges++;
    }
    if (listed != owed.remove(vertex)) {
      throw source.document.error(
          fields.line(),
          "vertex "
              + vertex
              + " does not list just the earlier vertices that list it, and each edge must stand"
              + " alike at both ends"
              + OTHERWISE);
    }
  }

  private static long hash(int vertex, double weight) {
    return HashCommon.murmurHash3(
        HashCommon.murmurHash3((long) vertex) + Double.doubleToLongBits(weight));
  }
}
