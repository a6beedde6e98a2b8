package io.cruet.graph.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.FormatReader;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.text.Block;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.Lines;
import io.cruet.graph.internal.text.NameDecoder;
import io.cruet.graph.internal.text.Separator;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Lines of a vertex and then its out-neighbours, if it has any. */
public final class AdjacencyList implements FormatReader {
  private final Reading reading;
  private final String commentMarks;

  /** Sums to zero, but for a chance in 2^64, only if each edge stands at both of its ends. */
  private final LongAdder asymmetry = new LongAdder();

  private final LongAdder edges = new LongAdder();
  private @Nullable Document first;

  public AdjacencyList(Reading reading) {
    this.reading = reading;
    this.commentMarks = reading.options().comments().orElse("#%");
  }

  @Override
  public void read(Document document) {
    first = first == null ? document : first;
    Source source = new Source(document, reading);
    List<String> sample =
        new String(source.lines.peek(), ISO_8859_1)
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && commentMarks.indexOf(line.charAt(0)) < 0)
            .toList();
    boolean colons = sample.stream().allMatch(line -> line.matches("[^\\s:]+:(\\s.*)?"));
    Separator separator = separatorOf(sample, colons);
    source.lines.parseInParallel(
        reading.team(), thread -> new Rows(source, thread, separator, colons));
    source.conclude("adjacency list, separated by " + separator);
  }

  private static Separator separatorOf(List<String> sample, boolean colons) {
    for (Separator separator : List.of(Separator.SEMICOLON, Separator.COMMA)) {
      String mark = String.valueOf(separator.character());
      if (!colons
          && sample.stream().anyMatch(line -> line.contains(mark))
          && sample.stream()
              .allMatch(
                  line ->
                      !line.contains("\t")
                          && !line.contains("\"")
                          && (line.contains(mark) || !line.contains(" ")))) {
        return separator;
      }
    }
    return Separator.BLANKS;
  }

  @Override
  public void finish() {
    if (first != null
        && reading.options().undirected()
        && !reading.options().simplify()
        && edges.sum() > 0
        && asymmetry.sum() == 0) {
      reading
          .remarks()
          .warn(
              "both ends",
              first,
              1,
              "every edge is listed from both ends, so --undirected makes two of each; add"
                  + " --simplify to count each once");
    }
  }

  /** One thread's reader of lines. */
  private final class Rows implements Lines.BlockParser {
    private final Source source;
    private final Separator separator;
    private final boolean colons;
    private final EdgeWriter writer;
    private final NameDecoder sources;
    private final NameDecoder targets;
    private final Fields row = new Fields();

    Rows(Source source, int thread, Separator separator, boolean colons) {
      boolean bipartite = reading.options().bipartite();
      this.source = source;
      this.separator = separator;
      this.colons = colons;
      this.writer = reading.writer(thread, true);
      this.sources = source.names(writer, bipartite ? "left:" : "");
      this.targets = source.names(writer, bipartite ? "right:" : "");
    }

    @Override
    public void parse(Block block) {
      while (block.nextLine()) {
        if (row.split(block, separator).filled() > 0
            && (row.firstQuoted() || commentMarks.indexOf(row.first(0)) < 0)) {
          readRow();
        }
      }
    }

    private void readRow() {
      int vertex =
          colons
              ? sources.key(source.text(row, 0).replaceFirst(":$", ""), row.line())
              : sources.key(row, 0);
      writer.vertex(vertex);
      long hashes = 0;
      int others = 0;
      for (int i = 1, end = row.filled(); i < end; i++) {
        if (row.text()[row.to(i) - 1] == ',' && row.text()[row.to(i)] != '"') {
          throw source.error(
              row, "has both spaces and commas between its vertices; use one or the other");
        }
        int neighbor = targets.key(row, i);
        writer.edge(vertex, neighbor);
        hashes += hash(vertex, neighbor) - hash(neighbor, vertex);
        others += neighbor == vertex ? 0 : 1;
      }
      asymmetry.add(hashes);
      edges.add(others);
    }
  }

  private static long hash(int from, int to) {
    return HashCommon.murmurHash3((long) from << 32 | Integer.toUnsignedLong(to));
  }
}
