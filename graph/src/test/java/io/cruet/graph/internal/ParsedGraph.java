package io.cruet.graph.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.io.read.GraphReader;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.store.Store;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A graph that a test has read, as plain lists. Edges are "source>target", with ":weight" if
 * weighted.
 */
public record ParsedGraph(
    GraphHeader header,
    List<String> names,
    List<String> edges,
    List<String> notes,
    List<String> warnings) {
  public static ParsedGraph of(String text) {
    return of(text, ReadOptions.defaults());
  }

  public static ParsedGraph of(String text, ReadOptions options) {
    return of("g.txt", text.getBytes(UTF_8), options);
  }

  public static ParsedGraph of(String name, byte[] bytes, ReadOptions options) {
    return of(GraphInput.of(new ByteArrayInputStream(bytes), name), options, 1, 1 << 16);
  }

  public static ParsedGraph of(Path file, ReadOptions options) {
    return of(GraphInput.of(file), options, 2, 1 << 16);
  }

  /** Reads, and checks that the store is empty again afterwards, whatever happened. */
  public static ParsedGraph of(GraphInput input, ReadOptions options, int threads, int blockBytes) {
    long capacity = 1L << 32;
    try (Store store = Store.local(capacity);
        ThreadPool pool = new ThreadPool(threads)) {
      try {
        ReadDiagnostics diagnostics =
            new GraphReader(pool, Progress.NONE, blockBytes)
                .load(input, options, store.namespace("g"));
        StoredGraph graph = new StoredGraph(store.namespace("g"), ClockCache.borrowing(0), threads);
        NameCursor names = graph.names().cursor();
        ParsedGraph parsed =
            new ParsedGraph(
                graph.header(),
                IntStream.range(0, graph.vertexCount()).mapToObj(names::nameAt).toList(),
                edges(graph, Direction.OUT),
                diagnostics.notes(),
                diagnostics.warnings());
        graph.drop();
        return parsed;
      } finally {
        assertThat(store.freeBytes()).isEqualTo(capacity);
      }
    }
  }

  /**
   * Lists the stored edges in sorted order, each from its source. An undirected one is there twice.
   */
  public static List<String> edges(StoredGraph graph, Direction direction) {
    List<String> found = new ArrayList<>();
    try (NameCursor names = graph.names().cursor();
        EdgeCursor edges = graph.edges(direction).cursor(true)) {
      for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
        edges.moveTo(vertex);
        while (edges.nextRun()) {
          for (int i = edges.from(); i < edges.to(); i++) {
            String near = names.nameOf(vertex);
            String far = names.nameOf(edges.neighbors()[i]);
            found.add(
                (direction == Direction.OUT ? near + ">" + far : far + ">" + near)
                    + (graph.header().weighted() ? ":" + CellFormatter.show(edges.weight(i)) : ""));
          }
        }
      }
    }
    return found.stream().sorted().toList();
  }
}
