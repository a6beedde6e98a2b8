package io.cruet.client;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A finished job's columns, with a row for each vertex in the order of their names. Only Cruet
 * implements this; later releases may add methods.
 */
public interface Result extends Iterable<Result.Row>, AutoCloseable {
  /** One vertex's values, each a Long, a Double, a vertex's name, a program's object, or null. */
  interface Row {
    String name();

    /** Returns the value in the first column. */
    @Nullable Object value();

    @Nullable Object value(String column);

    /** Returns the number in the first column. */
    double doubleValue();

    /** Returns the whole number in the first column. */
    long longValue();
  }

  /** Returns the column headings, not including the column of vertex names. */
  List<String> columns();

  /**
   * Returns a vertex's row, or throws {@link java.util.NoSuchElementException} if there is no such
   * vertex.
   */
  Row row(String name);

  /** Returns up to {@code count} rows, after skipping the first {@code skip}. */
  List<Row> rows(long skip, int count);

  /**
   * Returns the rows with the highest finite numbers in the first column. Ties are ordered by name.
   */
  List<Row> top(int count);

  JobStats stats();

  /**
   * Returns the graph as the job left it. If the job mutated the graph, this is a new graph that
   * can be written or used for more jobs until this result is closed. Do not close it, because it
   * may be the graph that the job was given.
   */
  Graph graph();

  /** Writes a file atomically, in the format that its extension names. */
  default void write(Path file) {
    write(file, ResultFormat.of(file));
  }

  void write(Path file, ResultFormat format);

  /** Writes UTF-8 to a stream, and leaves it open. */
  void write(OutputStream out, ResultFormat format) throws IOException;

  /** Frees the columns. */
  @Override
  void close();
}
