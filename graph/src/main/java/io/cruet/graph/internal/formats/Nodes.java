package io.cruet.graph.internal.formats;

import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.input.Quotes;
import io.cruet.graph.internal.text.NameDecoder;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;

/** The vertices that a file declares one by one. No two get the same name. */
final class Nodes {
  private final Source source;
  private final EdgeWriter writer;
  private final NameDecoder names;
  private final IntOpenHashSet taken = new IntOpenHashSet();

  Nodes(Source source, EdgeWriter writer) {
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
          line, "the vertex " + Quotes.of(name) + " is declared a second time");
    }
    writer.vertex(key);
    return key;
  }

  /**
   * Adds a vertex under its label or, if that is empty, its id. A label that is taken gets the id
   * as well.
   */
  int addLabelled(String id, String label, long line) {
    String wanted = label.isEmpty() ? id : label;
    String name = wanted;
    while (taken.contains(key(name, line))) {
      name += " (" + id + ")";
    }
    if (!name.equals(wanted)) {
      source
          .reading
          .remarks()
          .warn(
              "label",
              source.document,
              line,
              "the label "
                  + Quotes.of(wanted)
                  + " is taken, so this vertex is named "
                  + Quotes.of(name)
                  + "; to name all by their ids, use --no-labels");
    }
    return add(name, line);
  }
}
