package io.cruet.graph.internal.io.export;

import static io.cruet.graph.internal.storage.cache.BlockCursor.longAt;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.io.output.ParallelTextWriter;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.NameCursor;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Writes lines of text for a graph's vertices or edges in name order, formatting them in parallel.
 * A vertex's <em>rank</em> is its position in that order.
 */
public final class GraphLineWriter {
  private static final int VERTICES_A_PIECE = 256;

  /** Appends what one vertex needs, if anything. Any thread may call it. */
  @FunctionalInterface
  public interface VertexLines {
    void append(int thread, StringBuilder text, NameCursor names, int rank);
  }

  /** Appends one edge, given the ranks of its ends. Any thread may call it. */
  @FunctionalInterface
  interface EdgeLine {
    void append(StringBuilder text, NameCursor names, int source, int target, double weight);
  }

  private final StoredGraph graph;
  private final OutputStream out;
  private final ThreadPool pool;
  private final Progress progress;

  public GraphLineWriter(StoredGraph graph, OutputStream out, ThreadPool pool, Progress progress) {
    this.graph = graph;
    this.out = out;
    this.pool = pool;
    this.progress = progress;
  }

  StoredGraph graph() {
    return graph;
  }

  public void print(CharSequence text) throws IOException {
    out.write(text.toString().getBytes(UTF_8));
  }

  public void forEachVertex(VertexLines lines) throws IOException {
    int count = graph.vertexCount();
    PerThread<StringBuilder> builders = new PerThread<>(pool, thread -> new StringBuilder());
    ParallelTextWriter.write(
        out,
        (count + VERTICES_A_PIECE - 1) / VERTICES_A_PIECE,
        pool,
        progress,
        (thread, piece, text) -> {
          StringBuilder line = builders.get(thread);
          line.setLength(0);
          try (NameCursor names = graph.names().cursor()) {
            for (int rank = piece * VERTICES_A_PIECE;
                rank < Math.min(count, (piece + 1) * VERTICES_A_PIECE);
                rank++) {
              lines.append(thread, line, names, rank);
            }
          }
          text.append(line);
        });
  }

  /**
   * Writes the edges by the names of their sources and then of their targets, so the text does not
   * depend on the order of the ids. An undirected edge is written once, from the smaller name.
   */
  void forEachEdge(EdgeLine line) throws IOException {
    boolean directed = graph.header().directed();
    forEachVertex(
        (thread, text, names, rank) -> {
          try (EdgeCursor edges = graph.edges(Direction.OUT).cursor(true)) {
            // Each key has a target's rank in its high half, and the edge's place in its low half.
            long[] keys = new long[edges.moveTo(names.idAt(rank))];
            double[] weights = new double[keys.length];
            for (int at = 0; edges.nextRun(); ) {
              for (int i = edges.from(); i < edges.to(); i++, at++) {
                keys[at] = (long) names.rankOf(edges.neighbors()[i]) << 32 | at;
                weights[at] = edges.weight(i);
              }
            }
            Arrays.sort(keys);
            for (long key : keys) {
              int target = (int) (key >>> 32);
              if (directed || target >= rank) {
                line.append(text, names, rank, target, weights[(int) key]);
              }
            }
          }
        });
  }

  /** Returns the ids of the vertices that have no edges. */
  static BitSet loneVertices(StoredGraph graph) {
    BitSet lone = new BitSet();
    try (BlockCursor<long[]> out = graph.offsets(Direction.OUT).cursor();
        BlockCursor<long[]> in = graph.offsets(Direction.IN).cursor()) {
      for (int id = 0; id < graph.vertexCount(); id++) {
        lone.set(
            id, longAt(out, id) == longAt(out, id + 1L) && longAt(in, id) == longAt(in, id + 1L));
      }
    }
    return lone;
  }
}
