package io.cruet.api;

import io.cruet.api.internal.Cursor;
import io.cruet.api.internal.Declarations;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What all vertex programs share. A job calls {@link #initialize} for every vertex, and then runs
 * supersteps of {@code compute()} until all vertices have voted to halt and no message is on its
 * way.
 *
 * <p><b>One object serves many vertices, so its fields are not per-vertex state.</b> Each thread
 * makes its own object with the constructor that takes no arguments, and moves it from vertex to
 * vertex. Fields suit parameters, aggregators and scratch space.
 */
public abstract sealed class VertexProgram permits Vertex, LongVertex, DoubleVertex {
  // The engine reaches these two through Programs, which keeps them out of the public API.
  private final Declarations declarations = new Declarations();
  private Cursor cursor = new Cursor();

  VertexProgram() {}

  /** Gives a vertex its first value. It may add to aggregators, but not send or halt. */
  public void initialize() {}

  /** Runs once before superstep 0, and can do all that {@link #betweenSupersteps} can. */
  public void afterInitialize(Master master) {}

  /**
   * Runs in each superstep for each partition, on one thread, before any of its vertices. It suits
   * work that is best done on many vertices at once, such as union-find.
   */
  public void beforeSuperstep(PartitionView partition) {}

  /**
   * As {@link #beforeSuperstep}, once the partition's vertices have run. What it sends goes out
   * with their messages.
   */
  public void afterSuperstep(PartitionView partition) {}

  /**
   * The master program. It runs once after each superstep, on an object of its own that has no
   * current vertex. Aggregators then hold that superstep's totals.
   */
  public void betweenSupersteps(Master master) {}

  /**
   * Returns whether the result is the same whenever messages arrive, as it is where each vertex
   * keeps the least value that it has received. With a combiner of numbers, such a program may run
   * many rounds between two barriers.
   *
   * <p>In the first superstep of a phase each vertex still runs exactly once. In any other it may
   * run often, and see messages of that same superstep. Each partition then goes through its levels
   * at its own pace, and may come back to a lower one. The answer may depend only on parameters and
   * the graph.
   */
  public boolean isMonotone() {
    return false;
  }

  /**
   * Returns the same program for an accelerator, or null if there is none. Only one whose values
   * are numbers can have one.
   */
  public @Nullable Kernel kernel() {
    return null;
  }

  /**
   * Returns the columns of the result, each of which is read once for every vertex at the end.
   * Which there are may depend only on parameters.
   */
  public abstract List<Column> columns();

  /**
   * Makes a parameter, an aggregator, a field or the like part of this program. Call it in a
   * field's initializer:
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

  /**
   * Returns this vertex's id. Ids say nothing about names. They run from 0 up to {@link
   * #vertexCount}, unless the job removes vertices.
   */
  public final long id() {
    return cursor.id();
  }

  /** Returns this vertex's name, as in the input. */
  public final String name() {
    return cursor.name();
  }

  /** Returns the id of the vertex with a name, or -1 if there is none. It is a binary search. */
  public final long idOf(String name) {
    return cursor.graph().idOf().applyAsLong(name);
  }

  public final String nameOf(long id) {
    return cursor.graph().nameOf().apply(id);
  }

  /**
   * Returns how many vertices have a smaller name: by value if all names are numbers, else by code
   * point. It stands in for the name where a program must pick the smallest. Vertices that the job
   * adds come last.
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

  /** Makes this vertex inactive until it gets a message, or a level or a new phase wakes it. */
  public final void voteToHalt() {
    cursor.voteToHalt();
  }

  /**
   * As {@link #voteToHalt}, for a vertex that needs no more messages. It is inactive until a level
   * or a new phase wakes it, and gets no messages until it has run again, so none are gathered for
   * it.
   */
  public final void voteToFinish() {
    cursor.voteToFinish();
  }

  /**
   * Asks to be woken at a level. When all vertices have halted and no message is on its way, the
   * job moves to the lowest level that has been asked for, and wakes those that asked. That is a
   * priority queue, as in Dijkstra's method. A request stands until it is met or a phase starts,
   * even if a message wakes the vertex first.
   */
  public final void wakeAtLevel(long level) {
    cursor.wakeAtLevel(level);
  }

  /** Returns the level that was last woken. It is 0 at the start of a phase. */
  public final long level() {
    return cursor.level();
  }

  /**
   * Asks to add a vertex, unless one has that name. It gets {@link #initialize} and runs in the
   * next superstep.
   *
   * <p>Changes are private to the job. They are made at the barrier, after {@link
   * #betweenSupersteps}, in this order: edges are removed, vertices are removed, vertices are
   * added, and edges are added.
   */
  public final void addVertex(String name) {
    cursor.changes().addVertex(name);
  }

  /**
   * Asks to remove a vertex, with its edges and the messages for it. Its id is not used again. See
   * {@link #addVertex}.
   */
  public final void removeVertex(long id) {
    cursor.changes().removeVertex(id);
  }

  /**
   * Asks to add an edge, even if one joins the same vertices already. It is dropped if an end is
   * removed. See {@link #addVertex}.
   */
  public final void addEdge(long source, long target, double weight) {
    cursor.changes().addEdge(source, target, weight);
  }

  /**
   * Asks to add an edge, and also its ends if no vertices have those names. See {@link #addVertex}.
   */
  public final void addEdge(String source, String target, double weight) {
    cursor.changes().addEdge(source, target, weight);
  }

  /** Asks to remove every edge from one vertex to another. See {@link #addVertex}. */
  public final void removeEdges(long source, long target) {
    cursor.changes().removeEdges(source, target);
  }

  /** Returns the number of this superstep, from 0. */
  public final int superstep() {
    return cursor.superstep();
  }

  /**
   * Returns the phase, which is 0 until {@link Master#nextPhase} or {@link Master#startPhase} is
   * called.
   */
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

  /** Returns the lightest weight in the graph, counting edges that the job has removed. */
  public final double minWeight() {
    return cursor.graph().minWeight();
  }

  public final boolean isDirected() {
    return cursor.graph().directed();
  }

  final Cursor cursor() {
    return cursor;
  }
}
