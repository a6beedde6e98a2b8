package io.cruet.client;

import io.cruet.graph.BadInputException;
import java.nio.file.Path;
import java.util.Locale;

/** A file format for a result. Later releases may add more. */
public enum ResultFormat {
  TSV,
  /** CSV in which text that a spreadsheet would run as a formula is prefixed with an apostrophe. */
  CSV,
  /** CSV with all text unchanged, even if a spreadsheet would run it as a formula. */
  RAW_CSV,
  JSON_LINES,
  /** The whole graph, with the result as attributes of its vertices. */
  GRAPHML;

  /** Returns the format that a file's extension names. */
  public static ResultFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "tsv", "txt" -> TSV;
      case "csv" -> CSV;
      case "jsonl" -> JSON_LINES;
      case "graphml" -> GRAPHML;
      default ->
          throw new BadInputException(
              "cannot tell the format of "
                  + file
                  + "; end its name with .tsv, .csv, .jsonl or .graphml");
    };
  }
}
