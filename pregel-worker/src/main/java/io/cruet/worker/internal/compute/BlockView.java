package io.cruet.worker.internal.compute;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.VertexBlock;
import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.state.VertexState;

/** A run of a partition's vertices, as one thread sees it in a hook. */
final class BlockView implements VertexBlock {
  private final MutableTopology topology;
  private final VertexState state;
  private final VertexCursor cursor;
  private final IncidentEdges out;
  private final IncidentEdges in;
  private final VertexProgram program;
  private final boolean versioned;
  private final int idLimit;
  private final int start;
  private final int end;

  BlockView(JobContext job, VertexState state, VertexCursor cursor, int start, int end) {
    this.topology = job.topology();
    this.state = state;
    this.cursor = cursor;
    this.out = cursor.edges(Direction.OUT);
    this.in = cursor.edges(Direction.IN);
    this.program = job.prototype().program();
    this.versioned = job.plan().versioned();
    this.idLimit = topology.idLimit();
    this.start = start;
    this.end = end;
    cursor.leaveGroup();
    out.cover(start);
  }

  private int checked(long id) {
    return id >= 0 && id < idLimit ? (int) id : topology.checkId(id);
  }

  @Override
  public long start() {
    return start;
  }

  @Override
  public long end() {
    return end;
  }

  @Override
  public int outDegree(long id) {
    return out.degree(checked(id));
  }

  @Override
  public int inDegree(long id) {
    return in.degree(checked(id));
  }

  @Override
  public long outNeighbor(long id, int edge) {
    return out.neighbor(checked(id), edge);
  }

  @Override
  public long inNeighbor(long id, int edge) {
    return in.neighbor(checked(id), edge);
  }

  @Override
  public long nameOrder(long id) {
    return cursor.nameOrderOf(checked(id));
  }

  @Override
  public void setValue(long id, long value) {
    if (program instanceof LongVertex) {
      setWord(id, value);
    } else {
      setValue(id, (double) value);
    }
  }

  @Override
  public void setValue(long id, double value) {
    if (!(program instanceof DoubleVertex)) {
      throw new IllegalStateException(
          "the values of "
              + program.getClass().getSimpleName()
              + " cannot be set to "
              + value
              + " through a block, as they are of another type");
    }
    setWord(id, Double.doubleToRawLongBits(value));
  }

  private void setWord(long id, long word) {
    if (id < start || id >= end) {
      throw new IllegalArgumentException(
          "id " + id + " is not in this block, which runs from " + start + " up to " + end);
    }
    state.words[(int) id - state.span.base()] = word;
    if (versioned) {
      state.touch((int) id);
    }
  }
}
