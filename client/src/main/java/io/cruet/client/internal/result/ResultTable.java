package io.cruet.client.internal.result;

import static io.cruet.graph.internal.storage.cache.BlockCursor.longAt;

import io.cruet.api.VertexProgram;
import io.cruet.api.internal.ColumnSource.Kind;
import io.cruet.client.Result;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.master.internal.JobDriver;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.objects.ObjectCodec;
import io.cruet.worker.internal.objects.PayloadReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a result's columns from the store, together with the graph's vertex names. Each thread uses
 * its own {@link Reader}.
 */
public final class ResultTable implements AutoCloseable {
  private final Class<? extends VertexProgram> program;
  private final StoredGraph graph;

  private final List<String> headings;
  private final List<Kind> kinds;
  private final List<BlockArray<long[]>> columns;
  private final PayloadReader payloads;

  public ResultTable(
      JobDriver.Finished job,
      Class<? extends VertexProgram> program,
      StoredGraph graph,
      Namespace namespace,
      ClockCache cache) {
    this.program = program;
    this.graph = graph;

    this.headings = job.columns().stream().map(JobDriver.ColumnSpec::name).toList();
    this.kinds = job.columns().stream().map(JobDriver.ColumnSpec::kind).toList();
    this.columns =
        IntStream.range(0, kinds.size())
            .mapToObj(
                i -> new BlockArray<>(namespace.open(job.columnRegion(i), ElementType.LONG), cache))
            .toList();
    this.payloads = new PayloadReader(namespace);
    List<String> regions = kinds.contains(Kind.OBJECT) ? namespace.regions() : List.of();
    for (PartitionAttempt attempt : job.attempts()) {
      if (regions.contains(attempt.objectsRegion())) {
        payloads.open(attempt.partition(), attempt.objectsRegion());
      }
    }
  }

  public StoredGraph graph() {
    return graph;
  }

  public List<String> headings() {
    return headings;
  }

  public Kind kind(int column) {
    return kinds.get(column);
  }

  public Reader reader() {
    return new Reader();
  }

  @Override
  public void close() {
    columns.forEach(BlockArray::close);
    payloads.close();
  }

  /** One thread's cursor. Closing it only unpins its blocks. */
  public final class Reader implements AutoCloseable {
    private final NameCursor names = graph.names().cursor();
    private final List<BlockCursor<long[]>> cursors =
        columns.stream().map(BlockArray::cursor).toList();
    private @Nullable ObjectCodec codec;

    public NameCursor names() {
      return names;
    }

    long word(int column, int id) {
      return longAt(cursors.get(column), id);
    }

    /** Copies a column's words for the vertices at consecutive ranks. */
    void copyWords(int column, int firstRank, long[] into, int count) {
      BlockCursor<long[]> cursor = cursors.get(column);
      if (graph.header().grouped()) {
        for (int i = 0; i < count; i++) {
          into[i] = longAt(cursor, names.idAt(firstRank + i));
        }
      } else {
        cursor.copy(firstRank, into, 0, count);
      }
    }

    public @Nullable Object value(int column, int id) {
      long word = word(column, id);
      return switch (kind(column)) {
        case LONG -> Long.valueOf(word);
        case DOUBLE -> Double.valueOf(Double.longBitsToDouble(word));
        case VERTEX -> word >= 0 && word < graph.vertexCount() ? names.nameOf((int) word) : null;
        case OBJECT -> decode(word);
      };
    }

    private @Nullable Object decode(long word) {
      if (codec == null) {
        codec = new ObjectCodec(new ProgramInstance(program).serializer(), payloads);
      }
      return codec.read(word);
    }

    public Result.Row row(int id) {
      List<@Nullable Object> values = new ArrayList<>(kinds.size());
      for (int column = 0; column < kinds.size(); column++) {
        values.add(value(column, id));
      }
      return new ResultRow(names.nameOf(id), headings, values);
    }

    @Override
    public void close() {
      names.close();
      cursors.forEach(BlockCursor::close);
    }
  }
}
