package io.cruet.worker.internal.recovery;

import com.esotericsoftware.kryo.io.Output;
import io.cruet.api.internal.Binding;
import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.query.NeighborReader;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.mutation.EdgeList;
import io.cruet.graph.internal.storage.mutation.EdgeOverlay;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.objects.ObjectPrefetcher;
import io.cruet.worker.internal.state.EdgeFields;
import io.cruet.worker.internal.state.JournalEntry;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Reader;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the state of groups of vertices as {@link JournalEntry journal entries}, for one thread.
 * Closing it only unpins its blocks.
 */
final class StateEncoder implements AutoCloseable {
  private static final VarHandle BIG_ENDIAN_LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  final LongArrayList words = new LongArrayList();

  private final JobContext job;
  private final KryoSerializer serializer;
  private final ObjectPrefetcher prefetcher = new ObjectPrefetcher();
  private final Output bytes = new Output(256, -1);
  private final NeighborReader out;
  private final EdgeFields.Reader edges;
  private final List<FieldSlot> edgeFields;

  StateEncoder(JobContext job, KryoSerializer serializer) {
    this.job = job;
    this.serializer = serializer;
    this.out = new NeighborReader(job.graph(), Direction.OUT);
    this.edges = job.edgeFields().new Reader();
    this.edgeFields =
        job.prototype().fields().stream()
            .filter(field -> field.binding().kind() == Binding.Kind.EDGE)
            .toList();
  }

  /**
   * Adds a group's votes, its edge fields and the given columns: for all its vertices, or only for
   * those that may have changed.
   */
  void add(
      VertexState state,
      int group,
      boolean whole,
      Map<Integer, long[]> wordColumns,
      Map<Integer, @Nullable Object[]> objectColumns) {
    int first = state.span.base() + (group << 6);
    long chosen = whole ? state.span.members(group) : state.dirty.vertices[group];
    words.add(JournalEntry.AWAKE.head(0, first));
    words.add(state.awake[group]);
    words.add(state.finished[group]);
    wordColumns.forEach(
        (column, values) -> {
          words.add(JournalEntry.WORDS.head(column, first));
          words.add(chosen);
          for (long rest = chosen; rest != 0; rest &= rest - 1) {
            words.add(values[group << 6 | Long.numberOfTrailingZeros(rest)]);
          }
        });
    objectColumns.forEach(
        (column, values) ->
            addObjects(JournalEntry.OBJECTS.head(column, first), chosen, values, group));
    for (long rest = (whole ? state.withEdgeValues : state.dirty.edges)[group];
        rest != 0;
        rest &= rest - 1) {
      addEdges(first + Long.numberOfTrailingZeros(rest));
    }
  }

  /** Adds the length in bytes of the chosen objects, and then those bytes packed into words. */
  private void addObjects(long head, long chosen, @Nullable Object[] values, int group) {
    prefetcher.load(values, group << 6, chosen);
    bytes.reset();
    for (long rest = chosen; rest != 0; rest &= rest - 1) {
      try {
        serializer.write(bytes, values[group << 6 | Long.numberOfTrailingZeros(rest)]);
      } catch (IllegalArgumentException e) {
        throw new ProgramFailure(
            job.program().getSimpleName()
                + " has a value or a field that cannot be kept for recovery: "
                + e.getMessage()
                + ", or run with --no-recovery");
      }
    }
    words.add(head);
    words.add(chosen);
    words.add(bytes.position());
    int count = (bytes.position() + 7) >>> 3;
    bytes.writeLong(0); // This pads the last word.
    byte[] buffer = bytes.getBuffer();
    for (int i = 0; i < count; i++) {
      words.add((long) BIG_ENDIAN_LONGS.get(buffer, i * Long.BYTES));
    }
  }

  private void addEdges(int vertex) {
    EdgeOverlay overlay = job.topology().overlay(Direction.OUT);
    if (!overlay.isAltered(vertex)) {
      addEdges(vertex, out.start(vertex), out.degree(vertex));
      return;
    }
    EdgeList list = overlay.edgesOf(vertex);
    for (int edge = 0; edge < list.size(); edge++) {
      addEdges(vertex, list.key(edge), 1);
    }
  }

  private void addEdges(int vertex, long firstKey, int count) {
    for (FieldSlot field : edgeFields) {
      words.add(JournalEntry.EDGES.head(field.index() + 1, vertex));
      words.add(firstKey);
      words.add(count);
      for (long key = firstKey; key < firstKey + count; key++) {
        words.add(edges.get(field, key));
      }
    }
  }

  @Override
  public void close() {
    out.close();
  }
}
