package io.cruet.cli.internal.console;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Collects rows, and prints them as an aligned table or as JSON. */
public final class TableOutput {
  private final String pluralNoun;
  private final List<String> headings;
  private final List<List<Object>> rows = new ArrayList<>();

  public TableOutput(String pluralNoun, String... headings) {
    this.pluralNoun = pluralNoun;
    this.headings = List.of(headings);
  }

  /** Adds a row of strings, numbers and booleans. */
  public void add(Object... cells) {
    rows.add(List.of(cells));
  }

  public void print(Terminal terminal, boolean json) throws IOException {
    if (json) {
      JsonOutput.writeObject(terminal.out(), this::writeTo);
    } else if (rows.isEmpty()) {
      terminal.print("There are no " + pluralNoun + ".");
    } else {
      terminal.print(
          align(
              Stream.concat(
                      Stream.of(headings),
                      rows.stream().map(row -> row.stream().map(Object::toString).toList()))
                  .toList()));
    }
  }

  /** Lays out rows of cells in columns. */
  public static String align(List<List<String>> table) {
    int[] widths = new int[table.get(0).size()];
    table.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    StringJoiner lines = new StringJoiner("\n");
    for (List<String> row : table) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append("  ")
            .append(row.get(i).replaceAll("\\s", " "))
            .append(" ".repeat(widths[i] - row.get(i).length()));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines.toString();
  }

  public void writeTo(JsonGenerator json) throws IOException {
    json.writeArrayFieldStart(pluralNoun);
    for (List<Object> row : rows) {
      json.writeStartObject();
      for (int i = 0; i < row.size(); i++) {
        json.writeObjectField(headings.get(i), row.get(i));
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
