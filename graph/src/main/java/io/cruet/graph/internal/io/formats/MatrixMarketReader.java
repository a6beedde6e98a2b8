package io.cruet.graph.internal.io.formats;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.JsonString;
import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.MetadataComments;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads NIST's Matrix Market files. The entry in row i and column j is an edge from i to j. */
public final class MatrixMarketReader {

  private static final Pattern BANNER =
      Pattern.compile(
          "%+ ?matrixmarket matrix (coordinate|array) (real|double|integer|pattern|complex)"
              + " (general|symmetric|skew-symmetric|hermitian)");

  private final LineSource source;
  private final LineFields fields;
  private final boolean dense;
  private final boolean weighted;
  private final String symmetry;
  private final List<String> names = new ArrayList<>();
  private final LongAdder entries = new LongAdder();
  private long rows;
  private long columns;

  /** The keys of the rows and then of the columns; or empty, if numbers are their own keys. */
  private int[] keys = new int[0];

  private volatile boolean sawUpper;
  private volatile boolean sawLower;

  private MatrixMarketReader(LineSource source) {
    this.source = source;
    this.fields = source.fields;
    Matcher banner =
        BANNER.matcher(
            source.next('\0') ? String.join(" ", fields.strings()).toLowerCase(Locale.ROOT) : "");
    if (!banner.matches()) {
      throw source.error(
          fields,
          "is not a banner such as '%%MatrixMarket matrix coordinate real general'; for a plain"
              + " edge list, use --format edges");
    } else if (banner.group(2).equals("complex")) {
      throw source.error(fields, "has complex entries, and a weight is a real number");
    }
    this.dense = banner.group(1).equals("array");
    this.weighted = dense || !banner.group(2).equals("pattern");
    this.symmetry = banner.group(3);
  }

  public static void read(Document document, ReadContext context) {
    new MatrixMarketReader(new LineSource(document, context)).read();
  }

  private void read() {
    readComments();
    long header = fields.line();
    rows = source.count(fields, 0, "rows");
    columns = source.count(fields, 1, "columns");
    boolean twoSided = rows != columns || source.context.options().bipartite();
    if (twoSided && !isGeneral()) {
      throw source.error(
          fields, "is " + symmetry + ", so its rows and columns must be the same vertices");
    }
    long promised = dense ? 0 : source.count(fields, 2, "entries");
    declareVertices(twoSided, header);
    if (dense) {
      readArray(header);
    } else {
      source.inParallel(
          thread -> {
            EdgeWriter writer = writer(thread);
            return row -> readEntry(row, writer);
          });
      source.checkCount(header, "entries", promised, entries.sum());
    }
    if (sawUpper && sawLower) {
      source
          .context
          .diagnostics()
          .warn(
              "triangle",
              source.document,
              header,
              "the matrix is "
                  + symmetry
                  + " but has entries on both sides of the diagonal; if they mirror each other, use"
                  + " --simplify to count each edge once");
    }
    source.conclude(
        "Matrix Market, "
            + symmetry
            + (twoSided ? ", with rows and columns as separate vertices" : ""));
  }

  private boolean isGeneral() {
    return symmetry.equals("general");
  }

  private boolean isSkew() {
    return symmetry.equals("skew-symmetric");
  }

  private EdgeWriter writer(int thread) {
    return source.context.writer(thread, isGeneral() || isSkew());
  }

  /** Moves to the line of sizes. */
  private void readComments() {
    boolean named = false;
    while (source.next('\0')) {
      LineBlock line = source.lines.current();
      if (fields.first(0) != '%') {
        return;
      } else if (named) {
        names.add(
            JsonString.parse(
                line.text(), fields.from(0) + 1, line.lineEnd(), source.document, fields.line()));
      } else {
        named = String.join(" ", fields.strings()).equals(MetadataComments.MATRIX_NAMES);
      }
    }
    throw source.document.error("it ends before the line that gives its size; it may be cut off");
  }

  private void declareVertices(boolean twoSided, long header) {
    if (names.isEmpty() && !twoSided) {
      source.context.numberVertices(source.document, header, rows);
      return;
    }
    source.context.checkVertexCount(source.document, header, Math.max(rows, columns));
    source.context.checkVertexCount(source.document, header, rows + columns);
    if (!names.isEmpty()) {
      source.checkCount(header, "names", Math.max(rows, columns), names.size());
    }
    keys = new int[(int) (twoSided ? rows + columns : rows)];
    DeclaredVertices nodes = new DeclaredVertices(source, writer(0));
    for (int i = 0; i < keys.length; i++) {
      int number = i < rows ? i : i - (int) rows;
      String name = names.isEmpty() ? Integer.toString(number + 1) : names.get(number);
      keys[i] = nodes.add((!twoSided ? "" : i < rows ? "row:" : "column:") + name, header);
    }
  }

  private void readEntry(LineFields row, EdgeWriter writer) {
    if (row.first(0) == '%') {
      return;
    } else if (row.count() != (weighted ? 3 : 2)) {
      throw source.error(
          row,
          "is not an entry: the banner calls for a row, a column and "
              + (weighted ? "a value" : "no value"));
    }
    add(
        writer,
        source.vertex(row, 0, rows),
        source.vertex(row, 1, columns),
        weighted ? source.weights.parse(row, 2) : 1);
    entries.increment();
  }

  /**
   * Values go down the columns, and only the lower triangle is there unless the matrix is general.
   */
  private void readArray(long header) {
    EdgeWriter writer = writer(0);
    int skip = isSkew() ? 1 : 0;
    long promised = isGeneral() ? rows * columns : (rows - skip) * (rows - skip + 1) / 2;
    long found = 0;
    int column = 1;
    int row = 1 + skip;
    while (source.next('%')) {
      for (int i = 0; i < fields.count(); i++) {
        double weight = source.weights.parse(fields, i);
        if (found++ < promised && weight != 0) {
          add(writer, row, column, weight);
        }
        if (row++ == rows) {
          column++;
          row = isGeneral() ? 1 : column + skip;
        }
      }
    }
    source.checkCount(header, "values", promised, found);
  }

  private void add(EdgeWriter writer, int row, int column, double weight) {
    int from = keys.length == 0 ? writer.key(row) : keys[row - 1];
    int to = keys.length == 0 ? writer.key(column) : keys[keys.length - (int) columns + column - 1];
    if (weighted) {
      writer.edge(from, to, weight);
    } else {
      writer.edge(from, to);
    }
    if (isSkew() && row != column) {
      writer.edge(to, from, -weight);
    }
    if (!isGeneral() && row < column && !sawUpper) {
      sawUpper = true;
    } else if (!isGeneral() && row > column && !sawLower) {
      sawLower = true;
    }
  }
}
