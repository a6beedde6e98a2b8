package io.cruet.graph.internal.table;

import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.FormatReader;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.text.Block;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.Lines;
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

  private final Reading reading;
  private final Comments comments;
  private final Preamble preamble;
  private final List<byte[]> firstComments = new ArrayList<>();
  private @Nullable TableLayout layout;
  private long edges;

  public TableReader(Reading reading) {
    this.reading = reading;
    this.comments = new Comments(reading.options());
    this.preamble = new Preamble(reading);
  }

  @Override
  public void read(Document document) {
    Lines lines = new Lines(document, reading.blockBytes());
    if (layout != null) {
      parse(new Table(document, layout, preamble, reading), lines);
      return;
    }
    TableLayout found = sniff(document, lines).orElse(null);
    if (found != null) {
      reading.remarks().note((preamble.name() + " edge list: ").strip() + " " + found.describe());
      Table table = new Table(document, found, preamble, reading);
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

  private Optional<TableLayout> sniff(Document document, Lines lines) {
    Block block = lines.current();
    while (lines.next()) {
      byte[] line = Arrays.copyOfRange(block.text(), block.lineStart(), block.lineEnd());
      if (!preamble.accept(document, line, block.line(), comments)) {
        block.unread();
        if (preamble.layout().isPresent() && reading.options().columns().isEmpty()) {
          firstComments.clear();
          return preamble.layout();
        }
        byte[] text = lines.peek();
        List<Sample> samples =
            preamble.separators().stream()
                .map(separator -> Sample.of(document, text, block.line() + 1, separator, comments))
                .toList();
        return new TableSniffer(document, reading.options(), reading.remarks())
            .sniff(samples, preamble);
      } else if (firstComments.size() < KEPT_COMMENTS) {
        firstComments.add(line.length < Document.HEAD_BYTES ? line : new byte[0]);
      }
    }
    return Optional.empty();
  }

  private void parse(Table table, Lines lines) {
    PerThread<RowDecoder> decoders =
        new PerThread<>(
            reading.team(),
            thread -> new RowDecoder(table, directed -> reading.writer(thread, directed)));
    Rows.parse(table.document(), lines, table.layout().separator(), reading.team(), decoders::get);
    table.codePage().conclude(reading.remarks());
    edges += decoders.all().stream().mapToLong(RowDecoder::edges).sum();
  }

  private void doubtFirstComments(Table table) {
    TableLayout found = table.layout();
    for (int i = 0;
        i < firstComments.size() && !found.numeric() && found.headings().isEmpty();
        i++) {
      byte[] text = firstComments.get(i);
      Fields row = new Fields().split(text, 0, text.length, found.separator(), i + 1);
      if (comments.starts(row)
          && comments.mightBeEdge(row, found.width())
          && new Headings(row.strings()).ends().isEmpty()) {
        table.doubtComment(row, true);
      }
    }
  }
}
