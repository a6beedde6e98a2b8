package io.cruet.graph.internal.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.CodePageDetector;
import io.cruet.graph.internal.io.text.JsonString;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.MetadataComments;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the comments at the top of a table say about it, in the words of SNAP, KONECT, Excel or
 * Cruet.
 */
final class TablePreamble {
  private static final Pattern SNAP_COUNTS =
      Pattern.compile("(?i)#\\s*Nodes:\\s*\\d+,?\\s+Edges:\\s*(\\d{1,18})\\b.*");
  private static final Pattern SNAP_UNDIRECTED =
      Pattern.compile("#\\s*Undirected graph(:.*| \\(each unordered pair.*)");
  private static final Pattern KONECT_KIND = Pattern.compile("%\\s*(asym|sym|bip)\\s+\\w+\\s*");
  private static final Pattern KONECT_COUNTS =
      Pattern.compile("%\\s*(\\d{1,18})\\s+\\d+\\s+\\d+\\s*");
  private static final Pattern EXCEL_SEPARATOR = Pattern.compile("(?i)\"?sep=(.)\"?");

  private final ReadContext context;
  private String name = "";
  private String last = "";
  private boolean undirected;
  private boolean bipartite;
  private long edges = -1;
  private long edgesLine;
  private @Nullable Document counted;
  private @Nullable TableLayout layout;
  private @Nullable Separator separator;

  TablePreamble(ReadContext context) {
    this.context = context;
  }

  /** Takes in one of the first lines, or returns false if the table proper starts there. */
  boolean accept(Document document, byte[] bytes, long number, CommentSyntax comments) {
    String line = new String(bytes, ISO_8859_1);
    Matcher excel = EXCEL_SEPARATOR.matcher(line);
    if (number == 1 && excel.matches()) {
      separator =
          Stream.of(Separator.values())
              .filter(s -> s.character() == excel.group(1).charAt(0))
              .findFirst()
              .orElse(null);
      return separator != null;
    } else if (line.isBlank()) {
      return true;
    } else if (!comments.isMark(line.strip().charAt(0))) {
      return false;
    }
    last = line.strip().substring(1);
    Matcher kind = KONECT_KIND.matcher(line);
    Matcher counts = (isKonect() ? KONECT_COUNTS : SNAP_COUNTS).matcher(line);
    if (kind.matches()) {
      name = "KONECT";
      undirected = kind.group(1).equals("sym");
      bipartite = kind.group(1).equals("bip");
    } else if (counts.matches()) {
      name = name.isEmpty() ? "SNAP" : name;
      counted = document;
      edges = Long.parseLong(counts.group(1));
      edgesLine = number;
    } else if (SNAP_UNDIRECTED.matcher(line).matches()) {
      undirected = true;
      context.writer(0, false); // It counts even if there are no edges.
    } else if (line.equals(MetadataComments.EDGE_LIST)
        || line.equals(MetadataComments.EDGE_LIST + MetadataComments.WEIGHTED)) {
      boolean weighted = line.endsWith(MetadataComments.WEIGHTED);
      name = "Cruet";
      layout =
          new TableLayout(
              Separator.TAB,
              1,
              List.of(),
              weighted ? 3 : 2,
              new ColumnRoles(0, 1, weighted ? 2 : ColumnRoles.NONE),
              false,
              '.');
    } else if (layout != null && line.startsWith(MetadataComments.LONE_VERTEX)) {
      EdgeWriter writer = context.writer(0, true);
      String lone =
          JsonString.parse(
              bytes, MetadataComments.LONE_VERTEX.length(), bytes.length, document, number);
      writer.vertex(
          new NameDecoder(document, new CodePageDetector(document, context.options()), writer, "")
              .key(lone, number));
    }
    return true;
  }

  /** Returns the name of the collection whose conventions the file follows, or an empty string. */
  String name() {
    return name;
  }

  /** Returns the layout, if the file states it. */
  Optional<TableLayout> layout() {
    return Optional.ofNullable(layout);
  }

  boolean isKonect() {
    return name.equals("KONECT");
  }

  boolean undirected() {
    return undirected;
  }

  boolean bipartite() {
    return bipartite;
  }

  List<Separator> separators() {
    return separator == null ? List.of(Separator.values()) : List.of(separator);
  }

  /** Returns the words of the last comment, if they head the sample's columns. */
  List<String> headings(TableSample sample) {
    byte[] text = last.getBytes(ISO_8859_1);
    LineFields fields = new LineFields().split(text, 0, text.length, sample.separator(), 0);
    List<String> words = fields.strings();
    boolean fits = !sample.rows().isEmpty() && words.size() == sample.rows().get(0).fields().size();
    return fits && new ColumnHeadings(words).ends().isPresent() ? words : List.of();
  }

  void checkEdges(long found) {
    if (counted == null) {
      return;
    }
    String mismatch = "the header promises " + edges + " edges, but the file holds " + found;
    if (found < edges) {
      throw counted.error(
          edgesLine, mismatch + "; if it was not cut off by accident, remove that line");
    } else if (found > edges) {
      context.diagnostics().warn("count", counted, edgesLine, mismatch);
    }
  }
}
