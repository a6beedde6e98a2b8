package io.cruet.graph.internal.query;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Builds a directed graph's in-edges in the background, so that no query waits for them past its
 * deadline.
 */
final class InEdgeBuilder implements AutoCloseable {
  private final StoredGraph graph;
  private final AtomicLong scannedWithout = new AtomicLong();
  private @Nullable CompletableFuture<Adjacency> building;

  InEdgeBuilder(StoredGraph graph) {
    this.graph = graph;
  }

  /**
   * Records edges scanned by a query that in-edges would have sped up. The build starts once such
   * queries have cost about as much as it would.
   */
  void missedFor(long scannedEdges) {
    if (scannedWithout.addAndGet(scannedEdges) > graph.header().arcs()) {
      scannedWithout.set(0);
      start();
    }
  }

  private synchronized void start() {
    if (building == null || building.isCompletedExceptionally()) {
      building =
          CompletableFuture.supplyAsync(
              () -> graph.edges(Direction.IN),
              task -> {
                Thread thread = new Thread(task, "cruet-in-edges");
                thread.setDaemon(true);
                thread.start();
              });
    }
  }

  private synchronized CompletableFuture<Adjacency> started() {
    start();
    return requireNonNull(building);
  }

  void await(QueryDeadline deadline) {
    try {
      if (!graph.layouts().isBuilt(Direction.IN)) {
        started().get(deadline.nanosLeft(), TimeUnit.NANOSECONDS);
      }
    } catch (TimeoutException e) {
      throw deadline.passed("the graph's in-edges are being built, so try again soon");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the query was interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException("in-edges cannot be built: " + e.getCause(), e);
    }
  }

  /** Waits for a build, which would otherwise add regions to a graph that has been dropped. */
  @Override
  public synchronized void close() {
    if (building != null) {
      building.handle((built, failure) -> true).completeOnTimeout(false, 1, TimeUnit.HOURS).join();
    }
  }
}
