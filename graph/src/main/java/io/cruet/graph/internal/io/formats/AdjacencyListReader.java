package io.cruet.graph.internal.io.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.FormatReader;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Reads adjacency lists: each line is a vertex followed by its out-neighbours, if it has any. */
public final class AdjacencyListReader implements FormatReader {
  private final ReadContext context;
  private final String commentMarks;

  /**
   * A sum of hashes that is zero only if every edge is listed at both ends, except with probability
   * 2^-64.
   */
  private final LongAdder asymmetry = new LongAdder();

  private final LongAdder edges = new LongAdder();
  private @Nullable Document first;

  public AdjacencyListReader(ReadContext context) {
    this.context = context;
    this.commentMarks = context.options().comments().orElse("#%");
  }

  @Override
  public void read(Document document) {
    first = first == null ? document : first;
    LineSource source = new LineSource(document, context);
    List<String> sample =
        new String(source.lines.peek(), ISO_8859_1)
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && commentMarks.indexOf(line.charAt(0)) < 0)
            .toList();
    boolean colons = sample.stream().allMatch(line -> line.matches("[^\\s:]+:(\\s.*)?"));
    Separator separator = separatorOf(sample, colons);
    source.lines.parseInParallel(
        context.pool(), thread -> new Rows(source, thread, separator, colons));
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
        && context.options().undirected()
        && !context.options().simplify()
        && edges.sum() > 0
        && asymmetry.sum() == 0) {
      context
          .diagnostics()
          .warn(
              "both ends",
              first,
              1,
              "every edge is listed from both ends, so --undirected makes two of each; add"
                  + " --simplify to count each once");
    }
  }

  /** One thread's reader of lines. */
  private final class Rows implements LineReader.BlockParser {
    private final LineSource source;
    private final Separator separator;
    private final boolean colons;
    private final EdgeWriter writer;
    private final NameDecoder sources;
    private final NameDecoder targets;
    private final LineFields row = new LineFields();

    Rows(LineSource source, int thread, Separator separator, boolean colons) {
      boolean bipartite = context.options().bipartite();
      this.source = source;
      this.separator = separator;
      this.colons = colons;
      this.writer = context.writer(thread, true);
      this.sources = source.names(writer, bipartite ? "left:" : "");
      this.targets = source.names(writer, bipartite ? "right:" : "");
    }

    @Override
    public void parse(LineBlock block) {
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
