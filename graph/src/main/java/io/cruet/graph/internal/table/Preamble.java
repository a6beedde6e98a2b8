package io.cruet.graph.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.text.CodePage;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.JsonString;
import io.cruet.graph.internal.text.Marks;
import io.cruet.graph.internal.text.NameDecoder;
import io.cruet.graph.internal.text.Separator;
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
final class Preamble {
  private static final Pattern SNAP_COUNTS =
      Pattern.compile("(?i)#\\s*Nodes:\\s*\\d+,?\\s+Edges:\\s*(\\d{1,18})\\b.*");
  private static final Pattern SNAP_UNDIRECTED =
      Pattern.compile("#\\s*Undirected graph(:.*| \\(each unordered pair.*)");
  private static final Pattern KONECT_KIND = Pattern.compile("%\\s*(asym|sym|bip)\\s+\\w+\\s*");
  private static final Pattern KONECT_COUNTS =
      Pattern.compile("%\\s*(\\d{1,18})\\s+\\d+\\s+\\d+\\s*");
  private static final Pattern EXCEL_SEPARATOR = Pattern.compile("(?i)\"?sep=(.)\"?");

  private final Reading reading;
  private String name = "";
  private String last = "";
  private boolean undirected;
  private boolean bipartite;
  private long edges = -1;
  private long edgesLine;
  private @Nullable Document counted;
  private @Nullable TableLayout layout;
  private @Nullable Separator separator;

  Preamble(Reading reading) {
    this.reading = reading;
  }

  /** Takes in one of the first lines, or returns false if the table proper starts there. */
  boolean accept(Document document, byte[] bytes, long number, Comments comments) {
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
      reading.writer(0, false); // It counts even if there are no edges.
    } else if (line.equals(Marks.EDGE_LIST) || line.equals(Marks.EDGE_LIST + Marks.WEIGHTED)) {
      boolean weighted = line.endsWith(Marks.WEIGHTED);
      name = "Cruet";
      layout =
          new TableLayout(
              Separator.TAB,
              1,
              List.of(),
              weighted ? 3 : 2,
              new Columns(0, 1, weighted ? 2 : Columns.NONE),
              false,
              '.');
    } else if (layout != null && line.startsWith(Marks.LONE_VERTEX)) {
      EdgeWriter writer = reading.writer(0, true);
      String lone =
          JsonString.parse(bytes, Marks.LONE_VERTEX.length(), bytes.length, document, number);
      writer.vertex(
          new NameDecoder(document, new CodePage(document, reading.options()), writer, "")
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
  List<String> headings(Sample sample) {
    byte[] text = last.getBytes(ISO_8859_1);
    Fields fields = new Fields().split(text, 0, text.length, sample.separator(), 0);
    List<String> words = fields.strings();
    boolean fits = !sample.rows().isEmpty() && words.size() == sample.rows().get(0).fields().size();
    return fits && new Headings(words).ends().isPresent() ? words : List.of();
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
      reading.remarks().warn("count", counted, edgesLine, mismatch);
    }
  }
}
