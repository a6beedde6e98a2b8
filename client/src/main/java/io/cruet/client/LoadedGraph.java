package io.cruet.client;

import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.WriteOptions;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.export.GraphWriter;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.property.Edition;
import io.cruet.graph.internal.property.PropertyTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A graph of a session. It is freed once it and all results on it are closed. */
final class LoadedGraph implements Graph {
  private final StoreSession session;
  private final StoredGraph stored;
  private final String label;
  private final Remarks remarks;
  private final Runnable free;
  private final AtomicInteger users = new AtomicInteger(1);
  private final Runnable release = this::release;
  private volatile boolean closed;
  private volatile String identity = "";

  LoadedGraph(
      StoreSession session, StoredGraph stored, String label, Remarks remarks, Runnable free) {
    this.label = label;
    this.free = free;
    this.session = session;
    this.stored = stored;
    this.remarks = remarks;
    session.hold(release);
  }

  boolean belongsTo(StoreSession other) {
    return session == other;
  }

  StoredGraph stored() {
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
        Edition now = table.current()) {
      return now.infos();
    }
  }

  @Override
  public Explorer explore(CacheOptions cache) {
    stored()
        .edges(Direction.OUT); // An explorer opens the graph afresh, and knows of no edge array.
    Explorer explorer = session.explore(stored().namespace(), cache, this::removeUser);
    addUser();
    return explorer;
  }

  /** Returns what a cluster's data directory knows it by, or an empty string. */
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
    return remarks.notes();
  }

  @Override
  public List<String> warnings() {
    return remarks.warnings();
  }

  @Override
  public List<String> write(Path file, WriteOptions options) {
    List<String> warnings = new ArrayList<>();
    session.withTeam(
        (team, progress) ->
            warnings.addAll(new GraphWriter(file, options).write(stored(), team, progress)));
    return List.copyOf(warnings);
  }

  @Override
  public Placement place(Job.Partitioner strategy, List<Double> shares) {
    return new PlacedEdges(this, strategy, shares);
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
