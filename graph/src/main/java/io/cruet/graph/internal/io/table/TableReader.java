package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.FormatReader;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.parallel.PerThread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of edges. If it comes in parts, the first with any rows settles the layout of all.
 */
public final class TableReader implements FormatReader {
  /** How many of the first comments are kept, to ask later whether they might have been edges. */
  private static final int KEPT_COMMENTS = 100;

  private final ReadContext context;
  private final CommentSyntax comments;
  private final TablePreamble preamble;
  private final List<byte[]> firstComments = new ArrayList<>();
  private @Nullable TableLayout layout;
  private long edges;

  public TableReader(ReadContext context) {
    this.context = context;
    this.comments = new CommentSyntax(context.options());
    this.preamble = new TablePreamble(context);
  }

  @Override
  public void read(Document document) {
    LineReader lines = new LineReader(document, context.blockBytes());
    if (layout != null) {
      parse(new TableContext(document, layout, preamble, context), lines);
      return;
    }
    TableLayout found = sniff(document, lines).orElse(null);
    if (found != null) {
      context
          .diagnostics()
          .note((preamble.name() + " edge list: ").strip() + " " + found.describe());
      TableContext table = new TableContext(document, found, preamble, context);
      doubtFirstComments(table);
      while (lines.current().line() + 1 < found.firstLine()) {
        if (!lines.next()) {
          break;
        }
      }
      parse(table, lines);
      // Spark writes a header even in a part with no rows, and that shows too little.
      layout = edges > 0 ? found : null;
    }
  }

  @Override
  public void finish() {
    preamble.checkEdges(edges);
  }

  private Optional<TableLayout> sniff(Document document, LineReader lines) {
    LineBlock block = lines.current();
    while (lines.next()) {
      byte[] line = Arrays.copyOfRange(block.text(), block.lineStart(), block.lineEnd());
      if (!preamble.accept(document, line, block.line(), comments)) {
        block.unread();
        if (preamble.layout().isPresent() && context.options().columns().isEmpty()) {
          firstComments.clear();
          return preamble.layout();
        }
        byte[] text = lines.peek();
        List<TableSample> samples =
            preamble.separators().stream()
                .map(
                    separator ->
                        TableSample.of(document, text, block.line() + 1, separator, comments))
                .toList();
        return new TableSniffer(document, context.options(), context.diagnostics())
            .sniff(samples, preamble);
      } else if (firstComments.size() < KEPT_COMMENTS) {
        firstComments.add(line.length < Document.HEAD_BYTES ? line : new byte[0]);
      }
    }
    return Optional.empty();
  }

  private void parse(TableContext table, LineReader lines) {
    PerThread<RowDecoder> decoders =
        new PerThread<>(
            context.pool(),
            thread -> new RowDecoder(table, directed -> context.writer(thread, directed)));
    RowConsumer.parse(
        table.document(), lines, table.layout().separator(), context.pool(), decoders::get);
    table.codePageDetector().conclude(context.diagnostics());
    edges += decoders.all().stream().mapToLong(RowDecoder::edges).sum();
  }

  private void doubtFirstComments(TableContext table) {
    TableLayout found = table.layout();
    for (int i = 0;
        i < firstComments.size() && !found.numeric() && found.headings().isEmpty();
        i++) {
      byte[] text = firstComments.get(i);
      LineFields row = new LineFields().split(text, 0, text.length, found.separator(), i + 1);
      if (comments.starts(row)
          && comments.mightBeEdge(row, found.width())
          && new ColumnHeadings(row.strings()).ends().isEmpty()) {
        table.doubtComment(row, true);
      }
    }
  }
}
