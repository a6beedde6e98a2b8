package io.cruet.graph.internal.durable;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.input.Input;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.graph.internal.write.OutputFile;
import io.cruet.store.Namespace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * Named graphs on disk. Each has a folder {@code NAME@IDENTITY}, with {@code graph.cruet} and, once
 * it has had any, {@code properties.cruet}. Each file is replaced whole, and forced to the disk.
 */
final class DataDirectory {
  private static final String GRAPH = "graph.cruet";
  private static final String PROPERTIES = "properties.cruet";

  /** A graph's folder. */
  record Shelf(String name, String identity) {}

  private final Path root;

  DataDirectory(Path root) {
    this.root = root;
    try {
      Files.createDirectories(root);
    } catch (IOException e) {
      throw new BadInputException("cannot make the data directory " + root + ": " + e, e);
    }
    OutputFile.check(root.resolve(GRAPH));
  }

  private Path folderOf(Shelf shelf) {
    return root.resolve(shelf.name() + "@" + shelf.identity());
  }

  /** Returns them all, the newest first. */
  List<Shelf> shelves() {
    return Stream.of(requireNonNull(root.toFile().list(), "the data directory cannot be listed"))
        .map(folder -> folder.split("@", -1))
        .filter(
            parts ->
                parts.length == 2
                    && GraphNames.isValid(parts[0])
                    && parts[1].matches("\\p{XDigit}+"))
        .map(parts -> new Shelf(parts[0], parts[1]))
        .sorted(Comparator.comparing(Shelf::identity).reversed())
        .toList();
  }

  boolean hasGraph(Shelf shelf) {
    return Files.exists(folderOf(shelf).resolve(GRAPH));
  }

  /**
   * Writes the graph if it is not there yet, and its properties. The check may throw to keep a file
   * from taking its place.
   */
  void write(Shelf shelf, Namespace graph, Runnable check) throws IOException {
    Path folder = Files.createDirectories(folderOf(shelf));
    OutputFile.removeDrafts(folder);
    // The graph comes last, as it is what makes the folder count.
    if (PropertyTable.revisionOf(graph) > 0 || Files.exists(folder.resolve(PROPERTIES))) {
      write(folder.resolve(PROPERTIES), graph, CruetWriter.Extent.PROPERTIES, check);
    }
    if (!hasGraph(shelf)) {
      write(folder.resolve(GRAPH), graph, CruetWriter.Extent.STRUCTURE, check);
      OutputFile.force(root);
    }
  }

  private static void write(Path file, Namespace graph, CruetWriter.Extent extent, Runnable check) {
    OutputFile.writeDurably(
        file,
        out -> {
          CruetWriter.write(graph, extent, out, Progress.NONE);
          check.run();
        });
  }

  void read(Shelf shelf, Namespace into, Team team) {
    Stream.of(GRAPH, PROPERTIES)
        .map(folderOf(shelf)::resolve)
        .filter(Files::exists)
        .forEach(
            file ->
                Input.of(file)
                    .forEachDocument(
                        null,
                        new Remarks(),
                        Progress.NONE,
                        document -> CruetReader.read(document, into, team)));
  }

  void delete(Shelf shelf) throws IOException {
    Files.deleteIfExists(folderOf(shelf).resolve(GRAPH));
    FileUtils.deleteDirectory(folderOf(shelf).toFile());
    OutputFile.force(root);
  }
}
