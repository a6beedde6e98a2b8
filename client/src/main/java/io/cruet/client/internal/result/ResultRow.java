package io.cruet.client.internal.result;

import io.cruet.client.Result;
import io.cruet.graph.internal.io.output.CellFormatter;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A copy of one row, which outlives its result. */
record ResultRow(String name, List<String> headings, List<@Nullable Object> values)
    implements Result.Row {
  @Override
  public @Nullable Object value() {
    return values.get(0);
  }

  @Override
  public @Nullable Object value(String column) {
    if (!headings.contains(column)) {
      throw new NoSuchElementException(
          "there is no column '" + column + "'; the columns are " + String.join(", ", headings));
    }
    return values.get(headings.indexOf(column));
  }

  @Override
  public double doubleValue() {
    if (value() instanceof Number number) {
      return number.doubleValue();
    }
    throw new IllegalStateException("the value of " + name + " is not a number: " + value());
  }

  @Override
  public long longValue() {
    if (value() instanceof Number number && (double) number.longValue() == number.doubleValue()) {
      return number.longValue();
    }
    throw new IllegalStateException("the value of " + name + " is not a whole number: " + value());
  }

  @Override
  public String toString() {
    return name + "\t" + values.stream().map(CellFormatter::show).collect(Collectors.joining("\t"));
  }
}
