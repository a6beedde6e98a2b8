package io.cruet.graph.internal.io.formats;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;

/** The vertices that a file declares one by one. No two get the same name. */
final class DeclaredVertices {
  private final LineSource source;
  private final EdgeWriter writer;
  private final NameDecoder names;
  private final IntOpenHashSet taken = new IntOpenHashSet();

  DeclaredVertices(LineSource source, EdgeWriter writer) {
    this.source = source;
    this.writer = writer;
    this.names = source.names(writer, "");
  }

  /** Returns the key of a name, whether or not it has been declared. */
  int key(String name, long line) {
    return names.key(name, line);
  }

  /** Adds a vertex and returns its key. */
  int add(String name, long line) {
    int key = key(name, line);
    if (!taken.add(key)) {
      throw source.document.error(
          line, "the vertex " + Quoting.of(name) + " is declared a second time");
    }
    writer.vertex(key);
    return key;
  }

  /**
   * Adds a vertex named by its label, or by its id if the label is empty. If the name is taken, the
   * id is appended to it.
   */
  int addLabelled(String id, String label, long line) {
    String wanted = label.isEmpty() ? id : label;
    String name = wanted;
    while (taken.contains(key(name, line))) {
      name += " (" + id + ")";
    }
    if (!name.equals(wanted)) {
      source
          .context
          .diagnostics()
          .warn(
              "label",
              source.document,
              line,
              "the label "
                  + Quoting.of(wanted)
                  + " is taken, so this vertex is named "
                  + Quoting.of(name)
                  + "; to name all by their ids, use --no-labels");
    }
    return add(name, line);
  }
}
