package io.cruet.client;

import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.client.internal.testkit.RecordingCursor;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.master.internal.plan.JobValidator;
import io.cruet.protocol.internal.ProgramInstance;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * One vertex of a {@link TestGraph}, on which a test calls {@code compute()} directly. It keeps its
 * value and fields between calls. Exceptions from the program are not wrapped. The shared fields of
 * other vertices keep their initial values.
 */
public final class TestVertex {
  private final ProgramInstance instance;
  private final RecordingCursor cursor;

  TestVertex(StoredGraph graph, String name, JobSpec job) {
    this.instance = new ProgramInstance(job.program());
    this.cursor = new RecordingCursor(new MutableTopology(graph), name, instance);
    Map<String, String> parameters = JobValidator.resolve(job, instance.parameters(), graph);
    instance.attach(parameters, cursor).allowSetting();
    instance.program().initialize();
    instance.setTotals(instance.merge(List.of(instance.takePartials()), true));
  }

  /**
   * Sets the vertex's value, which for a {@code LongVertex} or a {@code DoubleVertex} may be any
   * {@code Number}.
   */
  public TestVertex holding(Object value) {
    if (instance.program() instanceof Vertex) {
      cursor.setObject(value);
    } else {
      cursor.setWord(wordOf(value));
    }
    return this;
  }

  public TestVertex inSuperstep(int superstep) {
    cursor.setTime(superstep, cursor.phase(), cursor.level());
    return this;
  }

  public TestVertex inPhase(int phase) {
    cursor.setTime(cursor.superstep(), phase, cursor.level());
    return this;
  }

  public TestVertex atLevel(long level) {
    cursor.setTime(cursor.superstep(), cursor.phase(), level);
    return this;
  }

  /**
   * Returns the program object, through which a test can set globals, and set and read fields.
   * Aggregators hold what the last call added.
   */
  public <P extends VertexProgram> P program(Class<P> type) {
    return type.cast(instance.program());
  }

  /** Calls {@code compute()} once with these messages, which are not combined first. */
  @SuppressWarnings("unchecked") // A message of the wrong type fails with a ClassCastException.
  public Computed compute(Object... messages) {
    cursor.clear();
    Iterator<Object> values = List.of(messages).iterator();
    if (instance.program() instanceof LongVertex longs) {
      longs.compute(new Longs(values));
    } else if (instance.program() instanceof DoubleVertex doubles) {
      doubles.compute(new Doubles(values));
    } else {
      ((Vertex<?, Object>) instance.program()).compute(List.of(messages));
    }
    instance.setTotals(instance.merge(List.of(instance.takePartials()), true));
    return cursor.outcome();
  }

  private long wordOf(Object value) {
    return instance.program() instanceof LongVertex
        ? ((Number) value).longValue()
        : Double.doubleToRawLongBits(((Number) value).doubleValue());
  }

  private record Longs(Iterator<Object> values) implements LongMessages {
    @Override
    public boolean hasNext() {
      return values.hasNext();
    }

    @Override
    public long next() {
      return ((Number) values.next()).longValue();
    }
  }

  private record Doubles(Iterator<Object> values) implements DoubleMessages {
    @Override
    public boolean hasNext() {
      return values.hasNext();
    }

    @Override
    public double next() {
      return ((Number) values.next()).doubleValue();
    }
  }
}
