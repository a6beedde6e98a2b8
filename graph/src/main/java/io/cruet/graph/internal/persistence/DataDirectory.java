package io.cruet.graph.internal.persistence;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.io.cruetfile.CruetFileReader;
import io.cruet.graph.internal.io.cruetfile.CruetFileWriter;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.output.AtomicFile;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.store.Namespace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * The named graphs in a cluster's data directory. Each has a folder {@code NAME@IDENTITY}, which
 * holds {@code graph.cruet} and, if the graph has ever had properties, {@code properties.cruet}.
 * Each file is replaced atomically and synced to disk.
 */
final class DataDirectory {
  private static final String GRAPH = "graph.cruet";
  private static final String PROPERTIES = "properties.cruet";

  /** A graph's folder. */
  record GraphFolder(String name, String identity) {}

  private final Path root;

  DataDirectory(Path root) {
    this.root = root;
    try {
      Files.createDirectories(root);
    } catch (IOException e) {
      throw new BadInputException("cannot make the data directory " + root + ": " + e, e);
    }
    AtomicFile.check(root.resolve(GRAPH));
  }

  private Path folderOf(GraphFolder graphFolder) {
    return root.resolve(graphFolder.name() + "@" + graphFolder.identity());
  }

  /** Returns all graph folders, newest first. */
  List<GraphFolder> folders() {
    return Stream.of(requireNonNull(root.toFile().list(), "the data directory cannot be listed"))
        .map(folder -> folder.split("@", -1))
        .filter(
            parts ->
                parts.length == 2
                    && GraphRegistry.isValid(parts[0])
                    && parts[1].matches("\\p{XDigit}+"))
        .map(parts -> new GraphFolder(parts[0], parts[1]))
        .sorted(Comparator.comparing(GraphFolder::identity).reversed())
        .toList();
  }

  boolean hasGraph(GraphFolder graphFolder) {
    return Files.exists(folderOf(graphFolder).resolve(GRAPH));
  }

  /**
   * Writes a graph's properties, and the graph itself if it is not on disk yet. {@code check} runs
   * before each file is renamed into place, and may throw to prevent that.
   */
  void write(GraphFolder graphFolder, Namespace graph, Runnable check) throws IOException {
    Path folder = Files.createDirectories(folderOf(graphFolder));
    AtomicFile.removeDrafts(folder);
    // The graph is written last, because its file marks the folder as complete.
    if (PropertyTable.revisionOf(graph) > 0 || Files.exists(folder.resolve(PROPERTIES))) {
      write(folder.resolve(PROPERTIES), graph, CruetFileWriter.Extent.PROPERTIES, check);
    }
    if (!hasGraph(graphFolder)) {
      write(folder.resolve(GRAPH), graph, CruetFileWriter.Extent.STRUCTURE, check);
      AtomicFile.force(root);
    }
  }

  private static void write(
      Path file, Namespace graph, CruetFileWriter.Extent extent, Runnable check) {
    AtomicFile.writeDurably(
        file,
        out -> {
          CruetFileWriter.write(graph, extent, out, Progress.NONE);
          check.run();
        });
  }

  void read(GraphFolder graphFolder, Namespace into, ThreadPool pool) {
    Stream.of(GRAPH, PROPERTIES)
        .map(folderOf(graphFolder)::resolve)
        .filter(Files::exists)
        .forEach(
            file ->
                GraphInput.of(file)
                    .forEachDocument(
                        null,
                        new ReadDiagnostics(),
                        Progress.NONE,
                        document -> CruetFileReader.read(document, into, pool)));
  }

  void delete(GraphFolder graphFolder) throws IOException {
    Files.deleteIfExists(folderOf(graphFolder).resolve(GRAPH));
    FileUtils.deleteDirectory(folderOf(graphFolder).toFile());
    AtomicFile.force(root);
  }
}
