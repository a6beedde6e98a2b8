package io.cruet.worker.internal.compute;

import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.ColumnSource;
import io.cruet.worker.internal.message.MessageReader;

/** The loops that call a program. Each program gets a {@link FreshCopies copy} of this class. */
final class ProgramLoops implements VertexLoops, LongMessages {
  private final VertexProgram program;
  private final VertexCursor cursor;
  private final MessageReader reader;
  private final DoubleMessages doubleMail;

  ProgramLoops(VertexProgram program, VertexCursor cursor, MessageReader reader) {
    this.program = program;
    this.cursor = cursor;
    this.reader = reader;
    this.doubleMail = reader.asDoubles();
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

  @SuppressWarnings("unchecked") // A program gets back only the kind of message that it sends.
  private void compute(int vertex) {
    reader.open(vertex);
    cursor.moveTo(vertex);
    if (program instanceof DoubleVertex doubles) {
      doubles.compute(doubleMail);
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
