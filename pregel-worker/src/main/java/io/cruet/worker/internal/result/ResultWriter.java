package io.cruet.worker.internal.result;

import io.cruet.api.internal.ColumnSource;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Region;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.objects.PayloadBuffer;
import io.cruet.worker.internal.state.VertexState;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a worker's part of the result columns, which the master has allocated. */
public final class ResultWriter implements AutoCloseable {
  private static final int BUFFERED_ROWS = 2048;

  private final JobContext job;
  private final List<String> shape;
  private final PropertyOutputs saved;
  private final List<Region<long[]>> regions;

  public ResultWriter(JobContext job) {
    this.job = job;
    this.shape = shapeOf(job.prototype().columns());
    this.saved = new PropertyOutputs(job);
    this.regions =
        Stream.concat(
                IntStream.range(0, shape.size()).mapToObj(JobPlan::columnRegion), saved.regions())
            .map(name -> job.namespace().open(name, ElementType.LONG))
            .toList();
  }

  private static List<String> shapeOf(List<ColumnSource> columns) {
    return columns.stream().map(column -> column.kind() + " " + column.name()).toList();
  }

  public Rows newRows(List<ColumnSource> columns) {
    if (!shapeOf(columns).equals(shape)) {
      throw new ProgramFailure(
          job.program().getSimpleName()
              + " has other columns at the end than at the start; they may depend only on"
              + " parameters");
    }
    return new Rows(Stream.concat(columns.stream(), saved.shown(columns)).toList());
  }

  /** Writes what is left of a partition once its rows have been flushed. */
  public void finish(PartitionAttempt attempt, VertexState state) {
    saved.write(attempt, state);
    PayloadBuffer pages = state.pages;
    if (!pages.isEmpty()) {
      try (RegionGroup payload = new RegionGroup(job.namespace(), JobPlan.RESULT_OWNER)) {
        pages.drain(
            length -> payload.allocate(attempt.objectsRegion(), ElementType.BYTE, length).map());
        payload.keep();
      }
    }
  }

  @Override
  public void close() {
    regions.forEach(Region::close);
  }

  /** One thread's rows of consecutive vertices, on their way to the store. */
  public final class Rows {
    public final ColumnSource[] columns;
    private final List<Mapping<long[]>> mappings = regions.stream().map(Region::map).toList();
    public final long[][] words;
    private long first;
    private int count;

    private Rows(List<ColumnSource> columns) {
      this.columns = columns.toArray(ColumnSource[]::new);
      this.words = new long[columns.size()][BUFFERED_ROWS];
    }

    /**
     * Makes room for the vertices from one id up to another, and returns the first one's row. The
     * rows of removed vertices are never read.
     */
    public int add(int from, int to) {
      if (count + to - from > BUFFERED_ROWS || from != first + count) {
        flush();
        first = from;
      }
      count += to - from;
      return count - (to - from);
    }

    public void flush() {
      for (int i = 0; i < words.length; i++) {
        mappings.get(i).write(first, words[i], 0, count);
      }
      count = 0;
    }
  }
}
