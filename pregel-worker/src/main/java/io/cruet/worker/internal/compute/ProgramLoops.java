package io.cruet.worker.internal.compute;

import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.ColumnSource;
import io.cruet.worker.internal.message.SenderList;
import io.cruet.worker.internal.pull.CombinedMessages;
import io.cruet.worker.internal.pull.MessageReader;

/** The loops that call a program. Each program gets a copy of this class. */
final class ProgramLoops implements VertexLoops, LongMessages {
  private final VertexProgram program;
  private final VertexCursor cursor;
  private final MessageReader reader;
  private final DoubleMessages asDoubles;

  ProgramLoops(VertexProgram program, VertexCursor cursor, MessageReader reader) {
    this.program = program;
    this.cursor = cursor;
    this.reader = reader;
    this.asDoubles = reader.asDoubles();
  }

  @Override
  public void initialize(int groupStart, long vertices) {
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      cursor.moveTo(groupStart + Long.numberOfTrailingZeros(rest));
      program.initialize();
    }
  }

  @Override
  public void compute(int groupStart, long vertices) {
    if (vertices == -1) {
      // The compiler lifts the checks out of a loop that counts.
      for (int place = 0; place < Long.SIZE; place++) {
        compute(groupStart + place);
      }
    } else {
      computeSome(groupStart, vertices);
    }
  }

  private void computeSome(int groupStart, long vertices) {
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      compute(groupStart + Long.numberOfTrailingZeros(rest));
    }
  }

  @Override
  public int compute(int[] ids, int from, int to, ListedRun run) {
    CombinedMessages messages = (CombinedMessages) reader;
    long[] words = run.inbox().words();
    long[] withMessage = run.inbox().withMessage();
    long[] awake = run.state().awake;
    long[] finished = run.state().finished;
    int base = run.state().span.base();
    SenderList outward = run.outward();
    SenderList inward = run.inward();
    int count = 0;
    long anyFinished = 0;
    for (int i = from; i < to; i++) {
      int vertex = ids[i];
      int group = (vertex - base) >>> 6;
      long bit = 1L << vertex;
      long word = words[vertex - base];
      boolean hasMessage = (withMessage[group] & ~finished[group] & bit) != 0;
      boolean isAwake = (awake[group] & bit) != 0;
      withMessage[group] &= ~bit;
      if (isAwake) {
        awake[group] &= ~bit;
        finished[group] &= ~bit;
      } else if (!hasMessage) {
        continue;
      }
      messages.openFromList(vertex, hasMessage, word);
      cursor.open(VertexCursor.Stage.COMPUTING);
      call(vertex);
      long hasFinished = cursor.finished();
      boolean halted = cursor.halted() != 0;
      cursor.closeVertex(outward, inward);
      if (hasFinished != 0) {
        finished[group] |= bit;
      }
      if (!halted) {
        run.stillAwake().add(vertex);
      } else if (!run.stillAwake().isEmpty()) {
        run.stillAwake().add(~vertex);
      }
      anyFinished |= hasFinished;
      count++;
    }
    if (anyFinished != 0) {
      run.inbox().noteFinished();
    }
    return count;
  }

  private void compute(int vertex) {
    reader.open(vertex);
    call(vertex);
  }

  @SuppressWarnings("unchecked") // A program gets back only the kind of message that it sends.
  private void call(int vertex) {
    cursor.moveTo(vertex);
    if (program instanceof DoubleVertex doubles) {
      doubles.compute(asDoubles);
    } else if (program instanceof LongVertex longs) {
      longs.compute(this);
    } else {
      ((Vertex<?, Object>) program).compute(cursor.objects().received(reader));
    }
  }

  @Override
  public boolean hasNext() {
    return reader.hasNext();
  }

  @Override
  public long next() {
    return reader.next();
  }

  @Override
  public void read(
      int groupStart, long vertices, ColumnSource[] columns, long[][] words, int firstRow) {
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      cursor.moveTo(groupStart + place);
      words[0][firstRow + place] = read(columns[0]);
      for (int i = 1; i < columns.length; i++) {
        words[i][firstRow + place] = read(columns[i]);
      }
    }
  }

  private long read(ColumnSource column) {
    if (column.kind() == ColumnSource.Kind.DOUBLE) {
      return Double.doubleToRawLongBits(column.number().getAsDouble());
    }
    return column.kind() == ColumnSource.Kind.OBJECT
        ? cursor.objects().codec().write(column.object().get(), cursor.pages())
        : column.word().getAsLong();
  }
}
