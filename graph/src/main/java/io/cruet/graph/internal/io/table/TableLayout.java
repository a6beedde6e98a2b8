package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.text.Separator;
import java.util.List;

/**
 * How a table is laid out. Columns count from 0.
 *
 * @param firstLine the first line after the headings and whatever stands above them
 * @param headings empty if the table has none
 * @param width how many fields a row has
 * @param numeric whether the table starts with numbers for names
 * @param decimal the decimal mark of weights, or {@link
 *     io.cruet.graph.internal.io.text.WeightParser#UNKNOWN}
 */
record TableLayout(
    Separator separator,
    long firstLine,
    List<String> headings,
    int width,
    ColumnRoles columns,
    boolean numeric,
    char decimal) {
  String describe() {
    String ends =
        "source in " + describe(columns.source()) + ", target in " + describe(columns.target());
    String weight =
        columns.weight() == ColumnRoles.NONE
            ? "no weights"
            : "weight in " + describe(columns.weight());
    return "fields separated by "
        + separator
        + (headings.isEmpty() ? ", no header; " : ", header on line " + (firstLine - 1) + "; ")
        + ends
        + ", "
        + weight
        + (decimal == ',' ? ", with decimal commas" : "");
  }

  String describe(int column) {
    return "column "
        + (column + 1)
        + (column < headings.size() ? " (" + Quoting.of(headings.get(column)) + ")" : "");
  }

  /**
   * Returns what goes before the names in a column, to keep the sides of a bipartite graph apart.
   */
  String prefix(int column) {
    boolean named =
        !headings.isEmpty()
            && !heading(columns.source()).equals(heading(columns.target()))
            && !heading(column).isEmpty();
    return (named ? heading(column) : column == columns.source() ? "left" : "right") + ":";
  }

  private String heading(int column) {
    return column < headings.size() ? headings.get(column) : "";
  }
}
