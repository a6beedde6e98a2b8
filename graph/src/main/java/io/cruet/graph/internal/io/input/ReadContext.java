package io.cruet.graph.internal.io.input;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import io.cruet.graph.internal.storage.build.GraphBuilder;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import org.jspecify.annotations.Nullable;

/**
 * The state of one load that format readers share: the options, the thread pool, the graph builder
 * and the diagnostics.
 */
public final class ReadContext {
  /** The least memory that building needs for each vertex. */
  private static final int BYTES_A_VERTEX = 48;

  private final GraphBuilder builder;
  private final ReadOptions options;
  private final ThreadPool pool;
  private final int blockBytes;
  private final ReadDiagnostics diagnostics = new ReadDiagnostics();
  private volatile boolean saysUndirected;
  private @Nullable String undeclaredWarning;

  /** Starts a load in which threads take text in blocks of about {@code blockBytes}. */
  public ReadContext(GraphBuilder builder, ReadOptions options, ThreadPool pool, int blockBytes) {
    this.builder = builder;
    this.options = options;
    this.pool = pool;
    this.blockBytes = blockBytes;
  }

  /**
   * Returns a thread's edge writer. {@code directed} is whether the file declares these edges to be
   * directed.
   */
  public EdgeWriter writer(int thread, boolean directed) {
    if (!directed && !saysUndirected) {
      saysUndirected = true;
    }
    return builder.writer(thread, directed);
  }

  /** Rejects a header's vertex count if it is too large, before anything is allocated for it. */
  public void checkVertexCount(Document document, long line, long count) {
    long heap = Runtime.getRuntime().maxMemory();
    if (count > GraphHeader.MAX_VERTICES) {
      throw document.error(
          line,
          "the header claims " + count + " vertices, and the limit is " + GraphHeader.MAX_VERTICES);
    } else if (count > heap / BYTES_A_VERTEX) {
      throw document.error(
          line,
          "the header claims "
              + count
              + " vertices, and the heap's limit of "
              + (heap >> 20)
              + " MiB has room for at most "
              + heap / BYTES_A_VERTEX
              + "; if that is right, raise it with JAVA_OPTS=-Xmx...");
    }
  }

  /** Adds the vertices from 1 to {@code count}. It must come before any writer is asked for. */
  public void numberVertices(Document document, long line, long count) {
    checkVertexCount(document, line, count);
    builder.numberVertices((int) count);
  }

  /**
   * Requests a warning if edges name vertices that were not declared. {@code where} is a phrase
   * such as "declared as nodes".
   */
  public void expectDeclaredVertices(Document document, String where) {
    undeclaredWarning =
        document.label()
            + ": some vertices are not "
            + where
            + ", but are kept because edges name them: ";
  }

  /**
   * Builds and stores the graph. A graph that mixes directed and undirected edges is stored as
   * directed, with each undirected edge in both directions.
   */
  public void finish() {
    boolean directed = !options.undirected() && (builder.hasOneWayEdges() || !saysUndirected);
    if (directed && builder.hasTwoWayEdges()) {
      diagnostics.note(
          "the file mixes directed and undirected edges, so each undirected one is stored both"
              + " ways");
    }
    long undeclared = builder.build(directed, options.simplify());
    if (undeclared > 0 && undeclaredWarning != null) {
      diagnostics.warn(undeclaredWarning + undeclared + " in all");
    }
  }

  public ReadOptions options() {
    return options;
  }

  public ThreadPool pool() {
    return pool;
  }

  public int blockBytes() {
    return blockBytes;
  }

  public ReadDiagnostics diagnostics() {
    return diagnostics;
  }
}
