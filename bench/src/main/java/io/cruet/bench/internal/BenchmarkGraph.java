package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One graph as text and in both systems' binary formats. GAP has a vertex for every id up to the
 * largest, and Cruet only for those with an edge, so any gaps in the ids are closed first. The
 * converted files stay in the work folder until what they were made from changes.
 */
final class BenchmarkGraph {
  final String name;
  final InputEdges edges;
  final Path text;

  /** The {@code .cruet} file. */
  final Path binary;

  /** GAP's serialized graph without weights. */
  final Path serialized;

  /** GAP's serialized graph with weights. */
  final Path weighted;

  /** Where searches start: the first vertex of the highest out-degree. */
  final int source;

  /** Prepares a {@code .wel} file. It is changed only if it lies in the work folder. */
  BenchmarkGraph(ProcessRunner runner, Path gap, Path file) throws IOException {
    name = String.valueOf(file.getFileName()).replaceFirst("\\.wel$", "");
    edges = InputEdges.read(file);
    if (edges.closeGaps()) {
      text = runner.file(name + ".wel");
      edges.write(text);
    } else {
      text = file;
    }
    serialized = convertForGap(runner, gap, ".sg", List.of());
    weighted = convertForGap(runner, gap, ".wsg", List.of("-w"));
    binary = convertForCruet(runner, text, name);
    int[] degrees = edges.outDegrees();
    source =
        IntStream.range(0, degrees.length).reduce(0, (a, b) -> degrees[b] > degrees[a] ? b : a);
  }

  static BenchmarkGraph generated(ProcessRunner runner, Path gap, String family, int scale)
      throws IOException {
    return new BenchmarkGraph(runner, gap, text(runner, family, scale));
  }

  /** Returns a synthetic graph's text file, and generates it if it is not there yet. */
  static Path text(ProcessRunner runner, String family, int scale) throws IOException {
    Path file = runner.file(family + scale + ".wel");
    List<Object> size =
        switch (family) {
          case "rmat" -> List.of("--scale", scale);
          case "road" -> List.of("--side", (int) Math.sqrt(1 << scale));
          default ->
              throw new IllegalArgumentException("the families are rmat and road, not " + family);
        };
    if (!Files.exists(file)) {
      runner.cruet("generate", family, size, file);
    }
    return file;
  }

  /** Returns a synthetic graph's {@code .cruet} file, and makes it if need be. */
  static Path binary(ProcessRunner runner, String family, int scale) throws IOException {
    return convertForCruet(runner, text(runner, family, scale), family + scale);
  }

  /** Another build of Cruet may lay the graph out in another way, so each build converts anew. */
  private static Path convertForCruet(ProcessRunner runner, Path text, String name)
      throws IOException {
    Path file = runner.file(name + ".cruet");
    if (isStale(file, text) || isStale(file, ProcessRunner.ROOT.resolve("cli/target/cruet.jar"))) {
      runner.cruet("convert", text, file);
    }
    return file;
  }

  private Path convertForGap(ProcessRunner runner, Path gap, String extension, List<String> options)
      throws IOException {
    Path file = runner.file(name + extension);
    if (isStale(file, text)) {
      Path partial = runner.file("partial" + extension);
      runner.run(gap.resolve("converter"), "-f", text, options, "-b", partial);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
    return file;
  }

  /** Returns whether a file is missing, or older than the one that it is made from. */
  static boolean isStale(Path file, Path origin) throws IOException {
    return !Files.exists(file)
        || Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(origin)) < 0;
  }
}
