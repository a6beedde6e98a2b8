package io.cruet.bench.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The edges of a {@code .wel} file, which has a line of "source target weight" for each. The file
 * is read with none of Cruet's code, so that Cruet's answers can be checked against it.
 */
final class InputEdges {
  /** Receives edges in the order of the file. */
  interface Visitor {
    void visit(int source, int target, int weight);
  }

  private static final int FIELDS = 3;

  /** The source, the target and the weight of each edge in turn. */
  private int[] fields = new int[FIELDS << 10];

  private int length;
  private int vertices;

  private InputEdges() {}

  static InputEdges read(Path file) throws IOException {
    InputEdges edges = new InputEdges();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[1 << 16];
      long number = -1;
      int line = 0;
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        for (int i = 0; i < count; i++) {
          byte next = buffer[i];
          if (next >= '0' && next <= '9') {
            number = 10 * Math.max(number, 0) + next - '0';
            requireWellFormed(number < Integer.MAX_VALUE, file, line + 1);
          } else {
            requireWellFormed(Character.isWhitespace(next), file, line + 1);
            edges.append(number);
            number = -1;
            if (next == '\n') {
              requireWellFormed(edges.length == FIELDS * ++line, file, line);
            }
          }
        }
      }
      edges.append(number);
      requireWellFormed(edges.length > 0 && edges.length % FIELDS == 0, file, line + 1);
    }
    edges.forEach((from, to, weight) -> edges.include(Math.max(from, to)));
    return edges;
  }

  private static void requireWellFormed(boolean holds, Path file, int line) {
    if (!holds) {
      throw new IllegalArgumentException(
          file + ", line " + line + ": expected a source, a target and a weight as whole numbers");
    }
  }

  /** Adds a field. A negative number stands for no field, as between two spaces. */
  private void append(long number) {
    if (number >= 0) {
      if (length == fields.length) {
        fields = Arrays.copyOf(fields, Math.multiplyExact(length, 2));
      }
      fields[length++] = (int) number;
    }
  }

  private void include(int id) {
    vertices = Math.max(vertices, id + 1);
  }

  /** Returns one more than the largest id, which is how many vertices GAP sees. */
  int vertices() {
    return vertices;
  }

  int edges() {
    return length / FIELDS;
  }

  void forEach(Visitor visitor) {
    for (int i = 0; i < length; i += FIELDS) {
      visitor.visit(fields[i], fields[i + 1], fields[i + 2]);
    }
  }

  int[] outDegrees() {
    int[] degrees = new int[vertices];
    forEach((from, to, weight) -> degrees[from]++);
    return degrees;
  }

  /**
   * Renumbers the vertices in their present order, so that every id has an edge. Returns whether
   * any id changed.
   */
  boolean closeGaps() {
    BitSet used = new BitSet(vertices);
    forEach(
        (from, to, weight) -> {
          used.set(from);
          used.set(to);
        });
    if (used.cardinality() == vertices) {
      return false;
    }
    int[] renumbered = new int[vertices];
    vertices = 0;
    used.stream().forEach(id -> renumbered[id] = vertices++);
    for (int i = 0; i < length; i += FIELDS) {
      fields[i] = renumbered[fields[i]];
      fields[i + 1] = renumbered[fields[i + 1]];
    }
    return true;
  }

  /** Replaces the file whole or not at all. */
  void write(Path file) throws IOException {
    Path partial = Path.of(file + ".partial");
    try (Writer out = Files.newBufferedWriter(partial)) {
      for (int i = 0; i < length; i += FIELDS) {
        out.write(fields[i] + " " + fields[i + 1] + " " + fields[i + 2] + "\n");
      }
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
