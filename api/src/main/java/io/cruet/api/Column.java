package io.cruet.api;

import io.cruet.api.internal.ColumnSource;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One column of a job's result: a heading, and how to get its value at the current vertex. */
public final class Column {
  @SuppressWarnings("UnusedVariable") // The engine reads it through Programs.
  private final ColumnSource source;

  private Column(ColumnSource source) {
    this.source = source;
  }

  public static Column ofLong(String name, LongSupplier value) {
    return new Column(ColumnSource.ofWords(name, ColumnSource.Kind.LONG, value));
  }

  public static Column ofDouble(String name, DoubleSupplier value) {
    return new Column(
        new ColumnSource(name, ColumnSource.Kind.DOUBLE, () -> 0, value, value::getAsDouble));
  }

  /**
   * Returns a column of ids, which users see as names. An id of no vertex, such as -1, is empty.
   */
  public static Column ofVertex(String name, LongSupplier id) {
    return new Column(ColumnSource.ofWords(name, ColumnSource.Kind.VERTEX, id));
  }

  /** Returns a column of objects, which files show by {@code toString()}, and null as empty. */
  public static Column ofObject(String name, Supplier<? extends @Nullable Object> value) {
    return new Column(new ColumnSource(name, ColumnSource.Kind.OBJECT, () -> 0, () -> 0, value));
  }
}
