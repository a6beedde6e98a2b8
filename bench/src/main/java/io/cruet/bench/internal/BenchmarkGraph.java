package io.cruet.bench.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A generated graph, in text for both systems and in GAP's own forms. */
final class BenchmarkGraph {
  interface EdgeVisitor {
    void visit(int source, int target, int weight);
  }

  final String name;
  final Path text;
  final Path binary;
  final Path serialized;
  final Path weighted;

  /** The number of ids. GAP has a vertex for each up to the largest, even if no edge touches it. */
  final int ids;

  /** The vertex of highest out-degree, and then others that are drawn by their out-degrees. */
  final int[] sources;

  /** The bucket width that suits GAP's delta-stepping here. */
  final int delta;

  BenchmarkGraph(ProcessRunner runner, Path gap, String family, int scale) throws IOException {
    name = family + scale;
    text = text(runner, family, scale);
    serialized = runner.file(name + ".sg");
    weighted = runner.file(name + ".wsg");
    ids = 1 << scale;

    delta = family.equals("road") ? 2048 : 2;
    if (!Files.exists(weighted)) {

      runner.run(gap.resolve("converter"), "-f", text, "-b", serialized);
      runner.run(gap.resolve("converter"), "-f", text, "-w", "-b", weighted);
    }
    binary = binary(runner, family, scale);
    int[] degrees = new int[ids];
    forEachEdge((from, to, weight) -> degrees[from]++);
    int hub =
        IntStream.range(0, ids).reduce((a, b) -> degrees[b] > degrees[a] ? b : a).orElseThrow();
    Random random = new Random(1);
    sources =
        IntStream.concat(
                IntStream.of(hub),
                random
                    .ints(0, ids)
                    .filter(id -> random.nextInt(degrees[hub]) < degrees[id])
                    .limit(15))
            .toArray();
  }

  /** Returns a graph's text file, and generates it if it is not there yet. */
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

  /** The same in Cruet's own format. */
  static Path binary(ProcessRunner runner, String family, int scale) throws IOException {
    Path file = runner.file(family + scale + ".cruet");
    if (!Files.exists(file)) {
      runner.cruet("convert", text(runner, family, scale), file);
    }
    return file;
  }

  /** Reads the text with no help from Cruet. */
  void forEachEdge(EdgeVisitor visitor) throws IOException {
    try (InputStream in = Files.newInputStream(text)) {
      byte[] buffer = new byte[1 << 16];
      int[] fields = new int[3];
      int field = 0;
      for (int length = in.read(buffer); length > 0; length = in.read(buffer)) {
        for (int i = 0; i < length; i++) {
          if (buffer[i] >= '0') {
            fields[field] = 10 * fields[field] + buffer[i] - '0';
          } else if (++field == fields.length) {
            visitor.visit(fields[0], fields[1], fields[2]);
            Arrays.fill(fields, 0);
            field = 0;
          }
        }
      }
    }
  }
}
