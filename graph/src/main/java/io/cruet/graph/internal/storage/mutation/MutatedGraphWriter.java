package io.cruet.graph.internal.storage.mutation;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import io.cruet.graph.internal.storage.build.GraphBuilder;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.store.Namespace;
import java.util.stream.IntStream;

/** Stores a graph with a job's mutations applied, as a new graph. */
public final class MutatedGraphWriter {
  private MutatedGraphWriter() {}

  public static void build(
      MutableTopology topology, Namespace namespace, ThreadPool pool, Progress progress) {
    GraphHeader header = topology.stored().header();
    int[] keys = new int[topology.idLimit()];
    try (GraphBuilder builder = new GraphBuilder(namespace, pool, 16L * keys.length, progress)) {
      pool.forRanges(
          keys.length,
          1024,
          (thread, from, to) -> {
            EdgeWriter writer = builder.writer(thread, true);
            try (NameCursor names = topology.stored().names().cursor()) {
              IntStream.range(from, to)
                  .filter(topology::exists)
                  .forEach(
                      id -> {
                        keys[id] = writer.key(topology.nameOf(id, names));
                        writer.vertex(keys[id]);
                      });
            }
          });
      pool.forRanges(
          keys.length,
          1024,
          (thread, from, to) -> {
            try (EdgeIterator edges = new EdgeIterator(topology, Direction.OUT)) {
              for (int id = from; id < to; id++) {
                copyEdges(id, edges, header, keys, builder.writer(thread, true));
              }
            }
          });
      builder.build(header.directed(), false);
    }
  }

  private static void copyEdges(
      int id, EdgeIterator edges, GraphHeader header, int[] keys, EdgeWriter writer) {
    edges.start(id);
    edges.skipTo(header.directed() ? 0 : id);
    while (edges.next()) {
      if (header.weighted() || edges.weight() != 1) {
        writer.edge(keys[id], keys[edges.neighbor()], edges.weight());
      } else {
        writer.edge(keys[id], keys[edges.neighbor()]);
      }
    }
  }
}
