package io.cruet.api;

import io.cruet.api.internal.Cursor;
import io.cruet.api.internal.Declarations;
import java.util.List;

/**
 * What all vertex programs share. A job calls {@link #initialize} for every vertex, and then runs
 * supersteps of {@code compute()} until all vertices have voted to halt and no mail is on its way.
 *
 * <p><b>One object serves many vertices, so its fields are not per-vertex state.</b> Each thread
 * makes its own object with the constructor that takes no arguments, and moves it from vertex to
 * vertex. Fields suit parameters, aggregators and scratch space.
 */
public abstract sealed class VertexProgram permits Vertex, LongVertex, DoubleVertex {
  // The engine reaches these two through Programs, so that users see no way to.
  private final Declarations declarations = new Declarations();
  private Cursor cursor = new Cursor();

  VertexProgram() {}

  /** Gives a vertex its first value. It may add to aggregators, but not send or halt. */
  public void initialize() {}

  /**
   * Runs once after each superstep, on an object of its own that stands at no vertex. Aggregators
   * then hold that superstep's totals.
   */
  public void betweenSupersteps(Master master) {}

  /** Returns the columns of the result, each of which is read once for every vertex at the end. */
  public abstract List<Column> columns();

  /**
   * Makes a parameter or an aggregator part of this program. Call it in a field's initializer:
   *
   * <pre>{@code
   * private final Parameter<Double> damping = declare(Parameter.ofDouble("damping").orElse(0.85));
   * private final LongAggregator changes = declare(LongAggregator.sum("changes"));
   * }</pre>
   */
  protected final <T extends Declaration> T declare(T declaration) {
    declaration.register(declarations);
    return declaration;
  }

  /** Returns this vertex's id, from 0 up to {@link #vertexCount}. Ids say nothing about names. */
  public final long id() {
    return cursor.id();
  }

  /** Returns this vertex's name, as in the input. */
  public final String name() {
    return cursor.name();
  }

  /**
   * Returns how many vertices have a smaller name: by value if all names are numbers, else by code
   * point. It stands in for the name where a program must pick the smallest.
   */
  public final long nameOrder() {
    return cursor.nameOrder();
  }

  /** Returns the number of out-edges. In an undirected graph every edge is both in and out. */
  public final int outDegree() {
    return cursor.outDegree();
  }

  public final int inDegree() {
    return cursor.inDegree();
  }

  /**
   * Returns the id at the far end of an out-edge. Edges count from 0, in the order of those ids.
   */
  public final long outNeighbor(int edge) {
    return cursor.neighbor(Cursor.Way.OUT, edge);
  }

  /** Returns the id at the far end of an in-edge. Edges count from 0, in the order of those ids. */
  public final long inNeighbor(int edge) {
    return cursor.neighbor(Cursor.Way.IN, edge);
  }

  /** Returns an out-edge's weight, which is 1 in a graph with no weights. */
  public final double outWeight(int edge) {
    return cursor.weight(Cursor.Way.OUT, edge);
  }

  public final double inWeight(int edge) {
    return cursor.weight(Cursor.Way.IN, edge);
  }

  /** Lets this vertex sleep until it gets mail, or a new phase starts. */
  public final void voteToHalt() {
    cursor.voteToHalt();
  }

  /** Returns the number of this superstep, from 0. */
  public final int superstep() {
    return cursor.superstep();
  }

  /** Returns how often {@link Master#nextPhase} has been called. */
  public final int phase() {
    return cursor.phase();
  }

  public final long vertexCount() {
    return cursor.graph().vertices();
  }

  /** Returns the number of edges in the graph. An undirected edge counts once. */
  public final long edgeCount() {
    return cursor.graph().edges();
  }

  public final boolean isDirected() {
    return cursor.graph().directed();
  }

  final Cursor cursor() {
    return cursor;
  }
}
