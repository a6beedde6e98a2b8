package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.PartitionView;
import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.input.Document;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Totals;
import io.cruet.worker.internal.mail.Inbox;
import io.cruet.worker.internal.mail.Mail;
import io.cruet.worker.internal.mail.Outbox;
import io.cruet.worker.internal.mail.Span;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One thread's program object, and the loops that move it over a group of 64 vertices. */
final class Lane {
  /** The last turn of {@link Lanes} that this lane has caught up with. */
  long turn;

  private final JobContext job;
  private final Outbox outbox;
  private final Mail mail;
  private final VertexCursor cursor;
  private final ProgramInstance instance;
  private final Runnable compute;
  private @Nullable VertexState state;

  private ResultWriter.@Nullable Rows rows;

  Lane(JobContext job, int thread) {
    this.job = job;
    this.outbox = job.office().newOutbox();
    this.mail = job.office().newMail();
    this.cursor = new VertexCursor(job, outbox, thread);
    this.instance = job.newInstance(cursor);
    cursor.setSerializer(instance.serializer());
    this.compute = computeCall(instance.program());
  }

  private Runnable computeCall(VertexProgram program) {
    if (program instanceof DoubleVertex doubles) {
      DoubleMessages messages = new DoubleMail(mail);
      return () -> doubles.compute(messages);
    } else if (program instanceof LongVertex longs) {
      LongMessages messages = new LongMail(mail);
      return () -> longs.compute(messages);
    }
    return cursor.objects().computeCall(program, mail);
  }

  private record LongMail(Mail mail) implements LongMessages {
    @Override
    public boolean hasNext() {
      return mail.hasNext();
    }

    @Override
    public long next() {
      return mail.next();
    }
  }

  private record DoubleMail(Mail mail) implements DoubleMessages {
    @Override
    public boolean hasNext() {
      return mail.hasNext();
    }

    @Override
    public double next() {
      return Double.longBitsToDouble(mail.next());
    }
  }

  void start(
      VertexState partition, Inbox received, int superstep, int phase, long level, Totals totals) {
    state = partition;

    cursor.enter(partition);
    cursor.setTime(superstep, phase, level);
    cursor.setGraph(job.facts());
    mail.start(received, partition.span.start() < job.graph().vertexCount());
    instance.setTotals(totals);
  }

  /** Initializes a group's vertices from an id on. */
  void initialize(int group, int from) {
    forEachMember(group, from, "in initialize()", instance.program()::initialize);
  }

  /** Calls one of the program's hooks on the whole partition. */
  void hook(BiConsumer<VertexProgram, PartitionView> hook) {
    cursor.openHook();
    try {
      hook.accept(
          instance.program(),
          new HookView(requireNonNull(state), job.topology(), cursor, job.stop()));
    } catch (Throwable e) {
      String when = "in a partition's hook in superstep " + cursor.superstep();
      throw cursor.id() < 0 ? job.blame(e, when + ", before any call of moveTo()") : blame(e, when);
    }
    unpin();
  }

  void compute(int group) {
    VertexState partition = requireNonNull(state);
    int first = partition.span.first(group);
    int last = partition.span.last(group);
    long due = partition.awake[group] | mail.openGroup(first, last);
    if (job.topology().isChanged()) {
      due &= job.topology().presentFrom(first & -64);
      partition.awake[group] = 0;
    }
    if (due != 0) {
      partition.touched.vertices[group] |= due;
      cursor.openGroup(first, last, VertexCursor.Stage.COMPUTING);
      partition.awake[group] = compute(first & -64, due);
      cursor.closeGroup();
    }
  }

  /** Runs some vertices of a group, and returns which stay awake. */
  private long compute(int groupStart, long due) {
    long awake = 0;
    try {
      for (long rest = due; rest != 0; rest &= rest - 1) {
        int vertex = groupStart + Long.numberOfTrailingZeros(rest);
        mail.open(vertex);
        cursor.moveTo(vertex);
        compute.run();
        awake |= cursor.hasHalted() ? 0 : rest & -rest;
      }
    } catch (Throwable e) {
      throw blame(e, "in superstep " + cursor.superstep());
    }
    return awake;
  }

  void publish(int group, ResultWriter writer) {
    if (rows == null) {
      rows = writer.newRows(instance.columns(), cursor);
    }
    forEachMember(group, 0, "in a result column", rows::add);
  }

  private void forEachMember(int group, int from, String when, Runnable call) {
    Span span = requireNonNull(state).span;
    cursor.openGroup(span.first(group), span.last(group), VertexCursor.Stage.READING);
    long present = job.topology().presentFrom(span.first(group) & -64);
    try {
      for (int vertex = Math.max(from, span.first(group)), last = span.last(group);
          vertex < last;
          vertex++) {
        if ((present & 1L << vertex) != 0) {
          cursor.moveTo(vertex);
          call.run();
        }
      }
    } catch (Throwable e) {
      throw blame(e, when);
    }
  }

  private RuntimeException blame(Throwable failure, String when) {
    unpin();
    return job.blame(failure, "at vertex " + Document.quote(cursor.name()) + " " + when);
  }

  /** Puts in the outbox whatever is still held back, and adds what was sent to a total. */
  void finishSending(Traffic total) {
    cursor.flush();
    cursor.report(total);
  }

  void finishPublishing() {
    if (rows != null) {
      rows.flush();
      cursor.flush();
    }
  }

  void unpin() {
    cursor.unpin();
    outbox.unpin();
    mail.unpin();
  }

  ProgramInstance instance() {
    return instance;
  }

  Outbox outbox() {
    return outbox;
  }
}
