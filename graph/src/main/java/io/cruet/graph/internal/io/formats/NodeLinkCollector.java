package io.cruet.graph.internal.io.formats;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Collects the nodes and edges of GraphML or GML, in which nodes have ids and optional labels, and
 * an edge may come before its nodes.
 */
final class NodeLinkCollector {
  /** An edge between two ids. */
  record Link(String source, String target, OptionalDouble weight, boolean directed, long line) {}

  private final LineSource source;
  private final DeclaredVertices nodes;
  private final boolean labels;

  // Used only where vertices are named by their labels.
  private final Object2IntOpenHashMap<String> keys = new Object2IntOpenHashMap<>();
  private final List<Link> waiting = new ArrayList<>();

  NodeLinkCollector(LineSource source) {
    this.source = source;
    this.nodes = new DeclaredVertices(source, source.context.writer(0, true));
    this.labels = source.context.options().labels().orElse(false);
    source.context.expectDeclaredVertices(source.document, "declared as nodes");
  }

  boolean usesLabels() {
    return labels;
  }

  void node(String id, String label, long line) {
    if (!labels) {
      nodes.add(id, line);
    } else if (keys.containsKey(id)) {
      throw source.document.error(
          line, "the vertex " + Quoting.of(id) + " is declared a second time");
    } else {
      keys.put(id, nodes.addLabelled(id, label, line));
    }
  }

  void link(Link link) {
    if (labels && !(keys.containsKey(link.source()) && keys.containsKey(link.target()))) {
      waiting.add(link);
    } else {
      write(link);
    }
  }

  void finish() {
    waiting.forEach(this::write);
  }

  private void write(Link link) {
    EdgeWriter writer = source.context.writer(0, link.directed());
    int from = key(link.source(), link.line());
    int to = key(link.target(), link.line());
    if (link.weight().isPresent()) {
      writer.edge(from, to, link.weight().getAsDouble());
    } else {
      writer.edge(from, to);
    }
  }

  private int key(String id, long line) {
    if (labels && !keys.containsKey(id)) {
      throw source.document.error(
          line, "the edge names " + Quoting.of(id) + ", which is not a node and so has no label");
    }
    return labels ? keys.getInt(id) : nodes.key(id, line);
  }
}
