package io.cruet.api.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a program's methods act on. This class stands at no vertex, and so knows only the job; the
 * worker's subclass stands at one. A number travels as a <em>word</em>: a long, or a double's bits.
 */
public class Cursor {
  /** Which edges are meant. */
  public enum Way {
    OUT,
    IN,
    BOTH
  }

  /** What a program can know of the whole graph. */
  public record GraphFacts(long vertices, long edges, boolean directed) {}

  private final @Nullable GraphFacts graph;
  private int superstep = -1;
  private int phase;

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

  public final void setTime(int superstep, int phase) {
    this.superstep = superstep;
    this.phase = phase;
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

  private static IllegalStateException noVertex() {
    return new IllegalStateException(
        "there is no current vertex in a constructor, a combiner, an edge function or"
            + " betweenSupersteps()");
  }
}
