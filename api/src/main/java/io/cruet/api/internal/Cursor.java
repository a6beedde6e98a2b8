package io.cruet.api.internal;

import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a program's methods act on. This class has no current vertex, and so knows only the job; the
 * worker's subclass has one. A number travels as a <em>word</em>: a long, or a double's bits.
 */
public class Cursor {
  /** Which edges are meant. */
  public enum Way {
    OUT,
    IN,
    BOTH
  }

  /** What a program can know of the whole graph. */
  public record GraphFacts(
      long vertices,
      long edges,
      boolean directed,
      double minWeight,
      ToLongFunction<String> idOf,
      LongFunction<String> nameOf) {}

  /** A walk over any vertex's edges. See {@link io.cruet.api.Neighbors}. */
  public interface Walk {
    int start(Way way, long id);

    boolean next();

    void skipTo(long id);

    int read(long[] ids, long below);

    long neighbor();

    double weight();
  }

  /** Takes requests to change the graph. See {@link io.cruet.api.VertexProgram#addVertex}. */
  public interface Changes {
    void addVertex(String name);

    void removeVertex(long id);

    void addEdge(long source, long target, double weight);

    void addEdge(String source, String target, double weight);

    void removeEdges(long source, long target);
  }

  private @Nullable GraphFacts graph;
  private int superstep = -1;
  private int phase;
  private long level;

  /** Makes the cursor of a program that is in no job yet. */
  public Cursor() {
    this.graph = null;
  }

  public Cursor(GraphFacts graph) {
    this.graph = graph;
  }

  public final GraphFacts graph() {
    if (graph == null) {
      throw new IllegalStateException(
          "the graph is not known yet in a constructor or a field's initializer; ask in"
              + " initialize() or compute()");
    }
    return graph;
  }

  public final void setGraph(GraphFacts changed) {
    graph = changed;
  }

  public final void setTime(int superstep, int phase, long level) {
    this.superstep = superstep;
    this.phase = phase;
    this.level = level;
  }

  public final long level() {
    checkTime();
    return level;
  }

  public final int superstep() {
    checkTime();
    return superstep;
  }

  public final int phase() {
    checkTime();
    return phase;
  }

  private void checkTime() {
    if (superstep < 0) {
      throw new IllegalStateException(
          "there is no current superstep in a constructor, a combiner or an edge function");
    }
  }

  public long id() {
    throw noVertex();
  }

  public String name() {
    throw noVertex();
  }

  public long nameOrder() {
    throw noVertex();
  }

  public int outDegree() {
    throw noVertex();
  }

  public int inDegree() {
    throw noVertex();
  }

  public long neighbor(Way way, int edge) {
    throw noVertex();
  }

  public double weight(Way way, int edge) {
    throw noVertex();
  }

  public void voteToHalt() {
    throw noVertex();
  }

  public void voteToFinish() {
    throw noVertex();
  }

  public long word() {
    throw noVertex();
  }

  public void setWord(long word) {
    throw noVertex();
  }

  public @Nullable Object object() {
    throw noVertex();
  }

  public void setObject(@Nullable Object value) {
    throw noVertex();
  }

  public void sendWord(long target, long word) {
    throw noVertex();
  }

  public void broadcastWord(Way way, long word) {
    throw noVertex();
  }

  public void sendObject(long target, Object message) {
    throw noVertex();
  }

  public void broadcastObject(Way way, Object message) {
    throw noVertex();
  }

  public void wakeAtLevel(long wanted) {
    throw noVertex();
  }

  public long field(FieldSlot slot) {
    throw noVertex();
  }

  public void setField(FieldSlot slot, long word) {
    throw noVertex();
  }

  public long fieldAt(FieldSlot slot, long id) {
    throw noVertex();
  }

  public @Nullable Object objectField(FieldSlot slot) {
    throw noVertex();
  }

  public void setObjectField(FieldSlot slot, Object value) {
    throw noVertex();
  }

  public long edgeField(FieldSlot slot, int edge) {
    throw noVertex();
  }

  public void setEdgeField(FieldSlot slot, int edge, long word) {
    throw noVertex();
  }

  public Walk newWalk() {
    throw noVertex();
  }

  public Changes changes() {
    throw noVertex();
  }

  private static IllegalStateException noVertex() {
    return new IllegalStateException(
        "there is no current vertex in a constructor, a combiner, an edge function or a method that"
            + " is given a Master");
  }
}
