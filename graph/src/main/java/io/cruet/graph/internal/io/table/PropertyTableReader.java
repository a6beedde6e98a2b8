package io.cruet.graph.internal.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.text.CodePageDetector;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.property.PendingColumn;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.graph.internal.storage.property.PropertyTable;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a table of vertex properties into a stored graph. Its first row holds headings, and the
 * first or the id column names the vertices. Each other column gets the narrowest type that holds
 * it.
 */
public final class PropertyTableReader {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?((0|[1-9]\\d*+)(\\.\\d*+)?|\\.\\d++)([eE][-+]?\\d++)?|[-+]?Infinity");
  private static final Pattern INTEGER = Pattern.compile("[-+]?\\d++");
  private static final Pattern NOTHING = Pattern.compile("(?i)na|n/a|nan|null|none|\\\\N");

  /** One column. It keeps the text, as a later row may show that its numbers are not numbers. */
  private final class Column {
    final String name;
    final int index;
    final long[] words = new long[graph.vertexCount()];
    final ByteArrayOutputStream text = new ByteArrayOutputStream();
    PropertyType type = PropertyType.LONG;
    boolean hasNumbers;

    /** How many more cells are numbers than are not, and the first that is not. */
    int surplus;

    String oddCell = "";
    long oddLine;

    Column(String name, int index) {
      this.name = name;
      this.index = index;
    }

    void add(int id, String cell, long line) {

      byte[] bytes = cell.getBytes(UTF_8);
      words[id] = PropertyEncoding.ofText(text.size(), bytes.length);
      text.writeBytes(bytes);
      if (NOTHING.matcher(cell).matches()) {
        return;
      }
      boolean number = NUMBER.matcher(pointed(cell)).matches();
      surplus += number ? 1 : -1;
      if (!number && oddCell.isEmpty()) {
        oddCell = cell;
        oddLine = line;
      }
      if (type != PropertyType.TEXT) {
        hasNumbers = true;
        boolean whole = INTEGER.matcher(cell).matches();
        // A double would round a whole number that is too large for a long, such as an id.
        boolean exact =
            !whole || (cell.length() <= 20 && new BigInteger(cell).abs().bitLength() < Long.SIZE);
        type = !exact || !number ? PropertyType.TEXT : whole ? type : PropertyType.DOUBLE;
      }
    }

    PendingColumn pending() {
      if (surplus > 0 && !oddCell.isEmpty()) {
        diagnostics.warn(
            "text in " + name,
            document,
            oddLine,
            Quoting.of(oddCell)
                + " is not a plain number, so the whole property "
                + Quoting.of(name)
                + " is kept as text");
      }
      PropertyInfo info = new PropertyInfo(name, hasNumbers ? type : PropertyType.TEXT, false);
      byte[] all = text.toByteArray();
      int bytes = info.type() == PropertyType.TEXT ? text.size() : 0;
      for (int id = 0; info.type() != PropertyType.TEXT && id < words.length; id++) {
        String cell =
            new String(
                all,
                (int) PropertyEncoding.startOf(words[id]),
                PropertyEncoding.lengthOf(words[id]),
                UTF_8);
        words[id] =
            cell.isEmpty() || NOTHING.matcher(cell).matches()
                ? PropertyEncoding.absent(type)
                : type == PropertyType.LONG
                    ? Long.parseLong(cell)
                    : Double.doubleToRawLongBits(Double.parseDouble(pointed(cell)));
      }
      return new PendingColumn(
          info,
          bytes,
          (wordRegion, textRegion) -> {
            wordRegion.write(0, words, 0, words.length);
            textRegion.write(0, all, 0, bytes);
          });
    }
  }

  private final Document document;
  private final StoredGraph graph;
  private final CodePageDetector codePageDetector;
  private final CommentSyntax comments;
  private final List<Column> columns = new ArrayList<>();
  private final BitSet listed = new BitSet();
  private final ReadDiagnostics diagnostics;
  private final Optional<Character> decimal;
  private boolean decimalComma;
  private int key = -1;
  private int width;

  private PropertyTableReader(
      Document document, StoredGraph graph, ReadOptions options, ReadDiagnostics diagnostics) {
    this.document = document;
    this.graph = graph;
    this.codePageDetector = new CodePageDetector(document, options);
    this.comments = new CommentSyntax(options);
    this.diagnostics = diagnostics;
    this.decimal = options.decimal();
  }

  public static void read(
      Document document, StoredGraph graph, ReadOptions options, ReadDiagnostics diagnostics) {
    new PropertyTableReader(document, graph, options, diagnostics).read();
  }

  private String pointed(String number) {
    return decimalComma ? number.replace(',', '.') : number;
  }

  private void read() {
    LineReader lines = new LineReader(document, LineReader.DEFAULT_BLOCK_BYTES);
    byte[] head = lines.peek();
    Separator separator =
        Stream.of(Separator.values())
            .filter(
                each ->
                    TableSample.of(document, head, 1, each, comments).rows().stream()
                        .limit(1)
                        .anyMatch(row -> row.filled() > 1))
            .findFirst()
            .orElseThrow(
                () ->
                    document.error(
                        "a table of properties starts with a row of headings: one for the vertex,"
                            + " and one for each property"));
    decimalComma = decimal.map(mark -> mark == ',').orElse(separator == Separator.SEMICOLON);
    try (ThreadPool alone = new ThreadPool(1);
        NameCursor names = graph.names().cursor()) {
      RowConsumer.parse(document, lines, separator, alone, thread -> row -> decode(row, names));
    }
    if (listed.isEmpty()) {
      throw document.error(
          "no row names a vertex of the graph in column "
              + (key + 1)
              + "; head the right one with 'id'");
    }
    codePageDetector.conclude(diagnostics);
    List<PendingColumn> pendings = columns.stream().map(Column::pending).toList();
    new PropertyTable(graph.namespace(), graph.header()).publish(pendings);
    diagnostics.note(
        "properties of " + listed.cardinality() + " vertices from " + document.label());
  }

  private String cell(LineFields row, int index) {
    return row.isEmpty(index)
        ? ""
        : codePageDetector.isUtf8(row.text(), row.from(index), row.to(index), row.line())
            ? row.string(index)
            : codePageDetector.decode(row.text(), row.from(index), row.to(index), row.line());
  }

  private void decode(LineFields row, NameCursor names) {
    if (row.filled() == 0) {
      return;
    }
    String name = key < 0 ? "" : cell(row, key);
    int id = key < 0 ? -1 : names.find(name);
    if (id < 0 && comments.starts(row)) {
      return;
    }
    List<String> cells =
        IntStream.range(0, row.filled()).mapToObj(index -> cell(row, index)).toList();
    try {
      if (key < 0) {
        readHeadings(cells);
      } else if (row.filled() > width) {
        throw new BadInputException(
            "it has "
                + row.filled()
                + " fields, and there are "
                + width
                + " headings; put a value that holds the separator in double quotes");
      } else if (id < 0) {
        diagnostics.warn(
            "stranger",
            document,
            row.line(),
            "the graph has no vertex "
                + Quoting.of(name)
                + ", so this row and any like it are left out; to keep such vertices, give this"
                + " file to --vertices too");
      } else if (listed.get(id)) {
        throw new BadInputException("the vertex " + Quoting.of(name) + " has had a row already");
      } else {
        listed.set(id);
        columns.stream()
            .filter(column -> !row.isEmpty(column.index))
            .forEach(column -> column.add(id, cells.get(column.index), row.line()));
      }
    } catch (BadInputException e) {
      throw document.error(row.line(), String.valueOf(e.getMessage()));
    }
  }

  private void readHeadings(List<String> headings) {
    width = headings.size();
    key = VertexListReader.columnOfNames(headings).orElse(0);
    if (width > PropertyTable.MAX_PROPERTIES + 1) {
      throw new BadInputException(
          "it has "
              + width
              + " columns, and a graph may have "
              + PropertyTable.MAX_PROPERTIES
              + " properties");
    } else if (headings.stream().skip(1).allMatch(heading -> NUMBER.matcher(heading).matches())) {
      throw new BadInputException(
          "the first row must hold headings, which name the properties, and not numbers");
    }
    for (int index = 0; index < width; index++) {
      String heading = headings.get(index);
      // Data frames write their row numbers first, with no heading.
      if (index != key && !(index == 0 && heading.isEmpty())) {
        if (headings.indexOf(heading) < index) {
          throw new BadInputException("two columns have the heading " + Quoting.of(heading));
        }
        columns.add(new Column(PropertyTable.checkName(heading), index));
      }
    }
  }
}
