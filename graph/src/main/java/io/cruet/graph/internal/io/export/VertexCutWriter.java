package io.cruet.graph.internal.io.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.io.output.AtomicFile;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.vertexcut.PartitionShares;
import io.cruet.graph.internal.storage.vertexcut.PlacementStrategy;
import io.cruet.graph.internal.storage.vertexcut.VertexCut;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;

/** Writes each edge's part to a table. */
public final class VertexCutWriter {
  private static final int BUFFERED_CHARS = 1 << 16;

  private VertexCutWriter() {}

  /** Returns the separator that a file's name calls for, or throws. */
  public static char separatorOf(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".csv") && !name.endsWith(".tsv")) {
      throw new BadInputException("a placement is written as .csv or .tsv, unlike " + file);
    }
    return name.endsWith(".csv") ? ',' : '\t';
  }

  public static Path write(
      StoredGraph graph, PlacementStrategy strategy, PartitionShares shares, Path file) {
    char separator = separatorOf(file);
    AtomicFile.write(
        file,
        out -> {
          StringBuilder text =
              new StringBuilder("source" + separator + "target" + separator + "part\n");
          try (NameCursor names = graph.names().cursor()) {
            VertexCut.of(
                graph,
                strategy,
                shares,
                () -> {},
                (offset, source, target, part) -> {
                  for (int end : new int[] {source, target}) {
                    String name = names.nameOf(end);
                    CellFormatter.appendField(
                            text, separator == ',' ? CellFormatter.harmless(name) : name, separator)
                        .append(separator);
                  }
                  if (text.append(part).append('\n').length() > BUFFERED_CHARS) {
                    drain(text, out);
                  }
                });
            drain(text, out);
          } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
          }
        });
    return file;
  }

  private static void drain(StringBuilder text, OutputStream out) {
    try {
      out.write(text.toString().getBytes(UTF_8));
      text.setLength(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
