package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.mutation.MutationLog;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.message.SenderList;
import io.cruet.worker.internal.message.SentMessages;
import io.cruet.worker.internal.objects.PayloadBuffer;
import io.cruet.worker.internal.state.EdgeFields;
import io.cruet.worker.internal.state.VertexState;
import org.jspecify.annotations.Nullable;

/**
 * What one thread's program object acts on. It adds the current vertex's edges, votes and sending
 * to a {@link StateCursor}.
 */
final class VertexCursor extends StateCursor {
  /** What the program is being called for. */
  enum Stage {
    READING,
    COMPUTING,
    IN_HOOK
  }

  private final JobContext job;
  private final int thread;
  private final Outbox outbox;
  private final IncidentEdges out;
  private final IncidentEdges in;
  private final MutationRequests changes;
  private final EdgeFields.Reader edgeFields;
  private @Nullable KryoSerializer serializer;
  private @Nullable ObjectMessages objects;
  private Stage stage = Stage.READING;
  private long sent;

  // Bit masks with one bit for each vertex of the current group.
  private long halted;
  private long finished;

  VertexCursor(JobContext job, Outbox outbox, int thread) {
    super(job);
    this.job = job;
    this.thread = thread;
    this.outbox = outbox;
    this.out = new IncidentEdges(job.topology(), Direction.OUT, outbox);
    this.in =
        job.graph().header().directed()
            ? new IncidentEdges(job.topology(), Direction.IN, outbox)
            : out;
    this.changes = new MutationRequests(job.topology(), new MutationLog());
    this.edgeFields = job.edgeFields().new Reader();
  }

  /** Gives it the serializer of its program object, which is made after it. */
  void setSerializer(KryoSerializer programs) {
    serializer = programs;
  }

  void enter(VertexState partition, PartitionMessages messages, boolean pushAtOnce) {
    enter(partition);
    out.enter(messages, pushAtOnce);
    in.enter(messages, pushAtOnce);
  }

  /** Starts on one vertex that runs outside any group. */
  void open(Stage called) {
    if (stage != called) {
      // A needless write would dirty the collector's card table, which all threads share.
      stage = called;
    }
    halted = 0;
    finished = 0;
  }

  /** Starts on the vertices from {@code first} up to {@code last}, which lie in one group. */
  void openGroup(int first, int last, Stage called) {
    open(called);
    out.cover(first, last);
  }

  /** Starts on vertices that are in no group. */
  void leaveGroup() {
    out.uncover();
  }

  void closeGroup(int groupStart) {
    out.closeGroup(groupStart);
    in.closeGroup(groupStart);
  }

  /** Adds the current vertex's broadcasts to a list for each direction. */
  void closeVertex(SenderList outward, SenderList inward) {
    out.closeVertex(vertex, outward);
    in.closeVertex(vertex, inward);
  }

  /** Counts the broadcasts in the partition's lists, once they are complete. */
  void closeLists() {
    out.closeList();
    if (in != out) {
      in.closeList();
    }
  }

  IncidentEdges edges(Direction direction) {
    return direction == Direction.OUT ? out : in;
  }

  void moveTo(int id) {
    vertex = id;
  }

  /** Starts a hook, in which the program cannot send until it has moved to a vertex. */
  void openHook() {
    leaveGroup();
    stage = Stage.READING;
    vertex = -1;
  }

  /** Moves to any vertex of the partition, for a hook. */
  void visit(int id) {
    open(Stage.IN_HOOK);
    moveTo(id);
  }

  long halted() {
    return halted;
  }

  long finished() {
    return finished;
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
    halted |= 1L << vertex;
    if (stage != Stage.COMPUTING) {
      haltInHook(false);
    }
  }

  @Override
  public void voteToFinish() {
    halted |= 1L << vertex;
    finished |= 1L << vertex;
    if (stage != Stage.COMPUTING) {
      haltInHook(true);
    }
  }

  private void haltInHook(boolean finish) {
    checkComputing();
    state().halt(vertex, finish);
  }

  @Override
  public void wakeAtLevel(long level) {
    checkComputing();
    state().wakeups.get(thread).add(level, vertex);
  }

  @Override
  public long edgeField(FieldSlot slot, int edge) {
    return edgeFields.get(slot, out.key(vertex, edge));
  }

  @Override
  public void setEdgeField(FieldSlot slot, int edge, long word) {
    edgeFields.set(slot, out.key(vertex, edge), word);
    state().touchEdges(vertex);
  }

  @Override
  public Changes changes() {
    checkComputing();
    return changes;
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
      out.broadcast(vertex, word, stage == Stage.COMPUTING);
    }
    if (backwards) {
      in.broadcast(vertex, word, stage == Stage.COMPUTING);
    }
  }

  @Override
  public void sendObject(long target, Object message) {
    objects().send(address(target), message, pages());
  }

  @Override
  public void broadcastObject(Way way, Object message) {
    checkComputing();
    ObjectMessages sender = objects();
    if (!sender.usesEdges()) {
      broadcastWord(way, sender.write(message, pages()));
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

  private void sendAlongEdges(IncidentEdges edges, Object message) {
    for (int edge = 0; edge < edges.degree(vertex); edge++) {
      sendObject(
          edges.neighbor(vertex, edge), objects().alongEdge(message, edges.weight(vertex, edge)));
    }
  }

  /** Checks and counts one message to a vertex. */
  private int address(long target) {
    checkComputing();
    int id = job.topology().checkId(target);
    sent++;
    return id;
  }

  private void checkComputing() {
    if (stage == Stage.READING) {
      throw new IllegalStateException(
          "only compute() can send, vote to halt or change the graph; so can a hook, once it is at"
              + " a vertex");
    }
  }

  ObjectMessages objects() {
    if (objects == null) {
      objects = new ObjectMessages(job, outbox, requireNonNull(serializer));
    }
    return objects;
  }

  PayloadBuffer pages() {
    return state().pages;
  }

  /** Adds what has been sent since the last call to a total. */
  void report(SentMessages total) {
    total.addDirect(sent);
    sent = 0;
    out.report(total);
    in.report(total);
    changes.log().drainTo(total.changes);
    drainShared(total.shared);
  }

  /** Hands over the objects that are still held back. */
  void flush() {
    if (objects != null && hasEntered()) {
      objects.flush(pages());
    }
  }

  @Override
  void unpin() {
    super.unpin();
    out.unpin();
    in.unpin();
  }
}
