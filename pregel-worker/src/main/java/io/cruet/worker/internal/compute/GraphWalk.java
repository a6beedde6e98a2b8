package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.api.Neighbors;
import io.cruet.api.internal.Cursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.mutation.EdgeIterator;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over any vertex's edges for a program's {@link Neighbors}. It opens the in-edges only
 * when they are asked for, because they may have to be built.
 */
public final class GraphWalk implements Cursor.Walk, AutoCloseable {
  private final MutableTopology topology;
  private final EdgeIterator out;
  private @Nullable EdgeIterator in;
  private EdgeIterator current;

  public GraphWalk(MutableTopology topology) {
    this.topology = topology;
    this.out = new EdgeIterator(topology, Direction.OUT);
    this.current = out;
  }

  @Override
  public int start(Cursor.Way way, long id) {
    if (way != Cursor.Way.OUT && in == null) {
      in = new EdgeIterator(topology, Direction.IN);
    }
    current = way == Cursor.Way.OUT ? out : requireNonNull(in);
    return current.start(topology.checkId(id));
  }

  @Override
  public boolean next() {
    return current.next();
  }

  @Override
  public void skipTo(long id) {
    current.skipTo(id);
  }

  @Override
  public int read(long[] ids, long below) {
    return current.read(ids, below);
  }

  @Override
  public long neighbor() {
    return current.neighbor();
  }

  @Override
  public double weight() {
    return current.weight();
  }

  /** Unpins the blocks. Another walk can be started. */
  @Override
  public void close() {
    out.close();
    if (in != null) {
      in.close();
    }
  }
}
