package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.input.Document;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.worker.internal.mail.Inbox;
import io.cruet.worker.internal.mail.Mail;
import io.cruet.worker.internal.mail.Outbox;
import io.cruet.worker.internal.mail.Span;
import java.util.List;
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

  Lane(JobContext job) {
    this.job = job;
    this.outbox = job.office().newOutbox();
    this.mail = job.office().newMail();
    this.cursor = new VertexCursor(job, outbox);
    this.instance = job.newInstance(cursor);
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

  void start(VertexState partition, Inbox received, int superstep, int phase, List<Long> totals) {
    state = partition;

    cursor.enter(partition);
    cursor.setTime(superstep, phase);
    mail.start(received);
    instance.setTotals(totals);
  }

  void initialize(int group) {
    VertexProgram program = instance.program();
    forEachMember(group, "in initialize()", program::initialize);
  }

  void compute(int group) {
    VertexState partition = requireNonNull(state);
    int first = partition.span.first(group);
    int last = partition.span.last(group);
    long due = partition.awake[group] | mail.openGroup(first, last);
    if (due != 0) {
      cursor.openGroup(first, last, true);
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
    forEachMember(group, "in a result column", rows::add);
  }

  private void forEachMember(int group, String when, Runnable call) {
    Span span = requireNonNull(state).span;
    cursor.openGroup(span.first(group), span.last(group), false);
    try {
      for (int vertex = span.first(group), last = span.last(group); vertex < last; vertex++) {
        cursor.moveTo(vertex);
        call.run();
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
