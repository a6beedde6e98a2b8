package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Cursor;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.NameCursor;
import io.cruet.worker.internal.mail.Outbox;
import io.cruet.worker.internal.objects.Pages;
import org.jspecify.annotations.Nullable;

/**
 * What one thread's program object acts on: the current vertex's value, edges and outgoing mail.
 */
final class VertexCursor extends Cursor {
  private final JobContext job;
  private final Outbox outbox;
  private final NameCursor names;
  private final Neighborhood out;
  private final Neighborhood in;
  private long sent;
  private @Nullable ObjectMail objects;

  // The current partition.
  private @Nullable VertexState state;
  private long[] words = new long[0];
  private int base;

  private int vertex;
  private boolean halted;
  private boolean computing;

  VertexCursor(JobContext job, Outbox outbox) {
    super(JobContext.facts(job.graph()));
    this.job = job;
    this.outbox = outbox;
    this.names = job.graph().names().cursor();
    this.out = new Neighborhood(job.graph(), Direction.OUT, outbox);
    this.in =
        job.graph().header().directed() ? new Neighborhood(job.graph(), Direction.IN, outbox) : out;
  }

  void enter(VertexState partition) {
    if (state != partition) {
      state = partition;
      words = partition.words;
      base = partition.span.base();
      out.enter(partition);
      in.enter(partition);
    }
  }

  /** Moves to a group's vertices. They may send and halt only if they are {@code computing}. */
  void openGroup(int first, int last, boolean computing) {
    this.computing = computing;
    out.openGroup(first, last);
    in.openGroup(first, last);
  }

  void closeGroup() {
    out.closeGroup();
    in.closeGroup();
  }

  void moveTo(int id) {
    vertex = id;
    halted = false;
  }

  boolean hasHalted() {
    return halted;
  }

  @Override
  public long id() {
    return vertex;
  }

  @Override
  public String name() {
    return names.nameOf(vertex);
  }

  @Override
  public long nameOrder() {
    return names.rankOf(vertex);
  }

  @Override
  public int outDegree() {
    return out.degree(vertex);
  }

  @Override
  public int inDegree() {
    return in.degree(vertex);
  }

  @Override
  public long neighbor(Way way, int edge) {
    return (way == Way.OUT ? out : in).neighbor(vertex, edge);
  }

  @Override
  public double weight(Way way, int edge) {
    return (way == Way.OUT ? out : in).weight(vertex, edge);
  }

  @Override
  public void voteToHalt() {
    checkComputing();
    halted = true;
  }

  @Override
  public long word() {
    return words[vertex - base];
  }

  @Override
  public void setWord(long word) {
    words[vertex - base] = word;
  }

  @Override
  public @Nullable Object object() {
    return requireNonNull(state).objects[vertex - base];
  }

  @Override
  public void setObject(@Nullable Object value) {
    requireNonNull(state).objects[vertex - base] = value;
  }

  @Override
  public void sendWord(long target, long word) {
    outbox.add(address(target), word);
  }

  @Override
  public void broadcastWord(Way way, long word) {
    checkComputing();
    boolean backwards = way != Way.OUT && in != out;
    if (way != Way.IN || !backwards) {
      out.broadcast(vertex, word);
    }
    if (backwards) {
      in.broadcast(vertex, word);
    }
  }

  @Override
  public void sendObject(long target, Object message) {
    objects().send(address(target), message, pages());
  }

  @Override
  public void broadcastObject(Way way, Object message) {
    checkComputing();
    ObjectMail mail = objects();
    if (!mail.usesEdges()) {
      broadcastWord(way, mail.write(message, pages()));
      return;
    }
    // Each edge makes an object of its own, so nothing would be saved by pulling.
    if (way != Way.IN || in == out) {
      sendAlongEdges(out, message);
    }
    if (way != Way.OUT && in != out) {
      sendAlongEdges(in, message);
    }
  }

  private void sendAlongEdges(Neighborhood edges, Object message) {
    for (int edge = 0; edge < edges.degree(vertex); edge++) {
      sendObject(
          edges.neighbor(vertex, edge), objects().alongEdge(message, edges.weight(vertex, edge)));
    }
  }

  /** Checks and counts one message to a vertex. */
  private int address(long target) {
    checkComputing();
    if (target < 0 || target >= graph().vertices()) {
      throw new IllegalArgumentException(
          "cannot send to id "
              + target
              + ": ids run from 0 to "
              + (graph().vertices() - 1)
              + ", and are not names");
    }
    sent++;
    return (int) target;
  }

  private void checkComputing() {
    if (!computing) {
      throw new IllegalStateException("only compute() can send or vote to halt");
    }
  }

  ObjectMail objects() {
    if (objects == null) {
      objects = new ObjectMail(job, outbox);
    }
    return objects;
  }

  Pages pages() {
    return requireNonNull(state).pages;
  }

  /** Adds what has been sent since the last call to a total. */
  void report(Traffic total) {
    total.addDirect(sent);
    sent = 0;
    out.report(total);
    in.report(total);
  }

  /** Hands over the objects that are still held back. */
  void flush() {
    if (objects != null && state != null) {
      objects.flush(state.pages);
    }
  }

  void unpin() {
    names.close();
    out.unpin();
    in.unpin();
  }
}
