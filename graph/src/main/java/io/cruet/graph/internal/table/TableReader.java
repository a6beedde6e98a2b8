package io.cruet.graph.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.text.Block;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.Lines;
import io.cruet.graph.internal.text.Separator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads a table of edges: plain rows in parallel, and from the first quote on through Commons CSV.
 */
public final class TableReader {
  /** How many of the first comments are kept, to ask later whether they might have been edges. */
  private static final int KEPT_COMMENTS = 100;

  private final Document document;
  private final Reading reading;
  private final Lines lines;
  private final Comments comments;
  private final Preamble preamble = new Preamble();
  private final List<byte[]> firstComments = new ArrayList<>();

  private TableReader(Document document, Reading reading) {
    this.document = document;
    this.reading = reading;
    this.lines = new Lines(document, reading.blockBytes());
    this.comments = new Comments(reading.options());
  }

  public static void read(Document document, Reading reading) {
    TableReader reader = new TableReader(document, reading);
    long edges = reader.sniff().map(reader::parse).orElse(0L);
    reader.preamble.checkEdges(edges, document, reading.remarks());
  }

  private Optional<TableLayout> sniff() {
    Block block = lines.current();
    while (lines.next()) {
      byte[] line = Arrays.copyOfRange(block.text(), block.lineStart(), block.lineEnd());
      if (!preamble.accept(new String(line, ISO_8859_1), block.line(), comments)) {
        block.unread();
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

  private long parse(TableLayout layout) {
    Table table = new Table(document, layout, preamble, reading);
    reading.remarks().note((preamble.name() + " edge list: ").strip() + " " + layout.describe());
    doubtFirstComments(table);
    while (lines.current().line() + 1 < layout.firstLine()) {
      if (!lines.next()) {
        break;
      }
    }
    PerThread<RowDecoder> decoders =
        new PerThread<>(
            reading.team(),
            thread -> new RowDecoder(table, directed -> reading.writer(thread, directed)));
    if (layout.separator() == Separator.BLANKS) {
      lines.parseInParallel(reading.team(), decoders::get);
    } else {
      lines
          .parseUpToQuote(reading.team(), decoders::get)
          .ifPresent(
              rest -> {
                for (QuotedRows rows = new QuotedRows(document, rest, layout.separator());
                    rows.next(); ) {
                  decoders.get(0).decode(rows.fields());
                }
              });
    }
    table.codePage().conclude(reading.remarks());
    return decoders.all().stream().mapToLong(RowDecoder::edges).sum();
  }

  private void doubtFirstComments(Table table) {
    TableLayout layout = table.layout();
    for (int i = 0;
        i < firstComments.size() && !layout.numeric() && layout.headings().isEmpty();
        i++) {
      byte[] text = firstComments.get(i);
      Fields row = new Fields().split(text, 0, text.length, layout.separator(), i + 1);
      if (comments.starts(row)
          && comments.mightBeEdge(row, layout.width())
          && new Headings(row.strings()).ends().isEmpty()) {
        table.doubtComment(row, true);
      }
    }
  }
}
