package io.cruet.client.internal.session;

import io.cruet.api.internal.ColumnSource.Kind;
import io.cruet.client.Graph;
import io.cruet.client.JobStats;
import io.cruet.client.Result;
import io.cruet.client.ResultFormat;
import io.cruet.client.internal.ExceptionTranslator;
import io.cruet.client.internal.result.ResultTable;
import io.cruet.client.internal.result.ResultTextWriter;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.AtomicFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A result whose columns are in the store. */
final class StoredResult implements Result {
  private final AbstractSession session;
  private final LoadedGraph graph;
  private final Runnable free;
  private final ResultTable table;
  private final JobStats stats;
  private final Runnable release = this::release;
  private volatile boolean closed;

  /** Makes a result whose closing also runs {@code free}. */
  StoredResult(
      AbstractSession session,
      LoadedGraph graph,
      ResultTable table,
      JobStats stats,
      Runnable free) {
    this.free = free;
    this.session = session;
    this.graph = graph;
    this.table = table;
    this.stats = stats;
    graph.addUser();
    session.hold(release);
  }

  @Override
  public List<String> columns() {
    return table.headings();
  }

  @Override
  public Row row(String name) {
    return reading(
        reader -> {
          int id = reader.names().find(name);
          if (id < 0) {
            throw new NoSuchElementException("the graph has no vertex " + Quoting.of(name));
          }
          return reader.row(id);
        });
  }

  @Override
  public Iterator<Row> iterator() {
    ResultTable.Reader reader = open().reader();
    return IntStream.range(0, table.graph().vertexCount())
        .mapToObj(
            rank -> {
              open();
              try (reader) {
                return ExceptionTranslator.explaining(
                    "the result", () -> reader.row(reader.names().idAt(rank)));
              }
            })
        .iterator();
  }

  @Override
  public List<Row> rows(long skip, int count) {
    if (skip < 0 || count < 0) {
      throw new IllegalArgumentException("cannot skip " + skip + " rows and take " + count);
    }
    return reading(
        reader ->
            LongStream.range(skip, Math.max(skip, table.graph().vertexCount()))
                .limit(count)
                .mapToObj(rank -> reader.row(reader.names().idAt((int) rank)))
                .toList());
  }

  @Override
  public List<Row> top(int count) {
    record Ranked(Number value, int rank) {}
    Comparator<Number> byValue =
        (a, b) ->
            a instanceof Long x && b instanceof Long y
                ? x.compareTo(y)
                : Double.compare(a.doubleValue(), b.doubleValue());
    Comparator<Ranked> worstFirst =
        Comparator.comparing(Ranked::value, byValue)
            .thenComparing(Ranked::rank, Comparator.reverseOrder());
    return reading(
        reader -> {
          Queue<Ranked> best = new PriorityQueue<>(worstFirst);
          for (int id = 0;
              count > 0 && table.kind(0) != Kind.VERTEX && id < table.graph().vertexCount();
              id++) {
            if (reader.value(0, id) instanceof Number number
                && Double.isFinite(number.doubleValue())
                && (best.size() < count || byValue.compare(number, best.element().value()) >= 0)) {
              best.add(new Ranked(number, reader.names().rankOf(id)));
              if (best.size() > count) {
                best.remove();
              }
            }
          }
          return best.stream()
              .sorted(worstFirst.reversed())
              .map(one -> reader.row(reader.names().idAt(one.rank())))
              .toList();
        });
  }

  private <T> T reading(Function<ResultTable.Reader, T> work) {
    return ExceptionTranslator.explaining(
        "the result",
        () -> {
          try (ResultTable.Reader reader = open().reader()) {
            return work.apply(reader);
          }
        });
  }

  @Override
  public JobStats stats() {
    return stats;
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public void write(Path file, ResultFormat format) {
    AtomicFile.write(file, out -> write(out, format));
  }

  @Override
  public void write(OutputStream out, ResultFormat format) throws IOException {
    session.withPool(
        (pool, progress) -> new ResultTextWriter(open(), format).write(out, pool, progress));
  }

  private ResultTable open() {
    if (closed) {
      throw new IllegalStateException("the result is closed");
    }
    return table;
  }

  private void release() {
    closed = true;
    table.close();
    graph.removeUser();
    free.run();
  }

  @Override
  public void close() {
    session.release(release);
  }
}
