package io.cruet.client.internal.session;

import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Placement;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.WriteOptions;
import io.cruet.graph.internal.io.export.GraphWriter;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.property.PropertySnapshot;
import io.cruet.graph.internal.storage.property.PropertyTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A graph that a session has open. It is reference-counted, and is freed once it and all results
 * and explorers on it are closed.
 */
public final class LoadedGraph implements Graph {
  private final AbstractSession session;
  private final StoredGraph stored;
  private final String label;
  private final ReadDiagnostics diagnostics;
  private final Runnable free;
  private final AtomicInteger users = new AtomicInteger(1);
  private final Runnable release = this::release;
  private volatile boolean closed;
  private volatile String identity = "";

  LoadedGraph(
      AbstractSession session,
      StoredGraph stored,
      String label,
      ReadDiagnostics diagnostics,
      Runnable free) {
    this.label = label;
    this.free = free;
    this.session = session;
    this.stored = stored;
    this.diagnostics = diagnostics;
    session.hold(release);
  }

  boolean belongsTo(AbstractSession other) {
    return session == other;
  }

  public StoredGraph stored() {
    if (closed) {
      throw new IllegalStateException("the graph is closed");
    }
    return stored;
  }

  void addUser() {
    users.incrementAndGet();
  }

  void removeUser() {
    if (users.decrementAndGet() == 0) {
      free.run();
    }
  }

  @Override
  public GraphInfo info() {
    return stored.header();
  }

  @Override
  public long bytes() {
    return stored.bytes();
  }

  @Override
  public List<PropertyInfo> properties() {
    try (PropertyTable table = new PropertyTable(stored().namespace(), stored.header());
        PropertySnapshot now = table.current()) {
      return now.infos();
    }
  }

  @Override
  public Explorer explore(CacheOptions cache) {
    // An explorer reopens the graph from the store, so the adjacency lists must be built.
    stored().edges(Direction.OUT);
    Explorer explorer = session.explore(stored().namespace(), cache, this::removeUser);
    addUser();
    return explorer;
  }

  /** Returns the graph's identity in the cluster's data directory, or an empty string. */
  String identity() {
    return identity;
  }

  void identify(String known) {
    identity = known;
  }

  String label() {
    return label;
  }

  @Override
  public List<String> notes() {
    return diagnostics.notes();
  }

  @Override
  public List<String> warnings() {
    return diagnostics.warnings();
  }

  @Override
  public List<String> write(Path file, WriteOptions options) {
    List<String> warnings = new ArrayList<>();
    session.withPool(
        (pool, progress) ->
            warnings.addAll(new GraphWriter(file, options).write(stored(), pool, progress)));
    return List.copyOf(warnings);
  }

  @Override
  public Placement place(Job.Partitioner strategy, List<Double> shares) {
    return new EdgePlacement(this, strategy, shares);
  }

  private void release() {
    closed = true;
    removeUser();
  }

  @Override
  public void close() {
    session.release(release);
  }
}
