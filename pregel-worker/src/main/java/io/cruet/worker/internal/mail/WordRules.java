package io.cruet.worker.internal.mail;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.worker.internal.jit.FreshCopies;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** A program's combiner and edge function, applied to many words at a time. Threads share one. */
public abstract class WordRules {
  private static final FreshCopies<WordRules> COPIES =
      new FreshCopies<>(MethodHandles.lookup(), WordRules.class, ProgramRules.class);

  private final boolean combines;
  private final boolean usesEdges;

  WordRules(boolean combines, boolean usesEdges) {
    this.combines = combines;
    this.usesEdges = usesEdges;
  }

  /** Takes the rules from a program object that stands at no vertex. Objects' words have none. */
  public static WordRules of(VertexProgram program, boolean fresh) {
    Object combiner = null;
    Object edgeFunction = null;
    if (program instanceof DoubleVertex doubles) {
      combiner = doubles.combiner();
      edgeFunction = doubles.edgeFunction();
    } else if (program instanceof LongVertex longs) {
      combiner = longs.combiner();
      edgeFunction = longs.edgeFunction();
    }
    return COPIES.create(
        program.getClass(),
        fresh,
        program instanceof DoubleVertex,
        Optional.ofNullable(combiner),
        Optional.ofNullable(edgeFunction));
  }

  final boolean combines() {
    return combines;
  }

  final boolean usesEdges() {
    return usesEdges;
  }

  abstract long combine(long a, long b);

  abstract long alongEdge(long word, double weight);

  /** Applies the edge function to the first words, each with its weight. */
  abstract void alongEdges(long[] words, double[] weights, int count);

  /** Sends the first words, each along the edges from its start up to its end. */
  abstract void push(
      long[] words, long[] starts, long[] ends, int count, EdgeCursor edges, Outbox outbox);

  /** Combines into a pile the first {@code length} words of pairs of target and message. */
  abstract void fold(long[] pairs, int length, Pile pile);

  /** Combines into a pile what another has for some vertices of a group. */
  abstract void fold(Pile from, int group, long vertices, Pile pile);

  /**
   * Combines what a window has for the vertices from {@code first} up to {@code last} into {@code
   * totals}, which is indexed by their places in the group.
   *
   * @param filled the places that hold a total already
   * @return those that do now
   */
  abstract long fold(
      Window window, OffsetCursor offsets, int first, int last, long[] totals, long filled);

  /**
   * Combines a window of a grid's column into the totals of its vertices, which start at {@code
   * base}.
   */
  abstract void fold(Window window, short[] owners, int base, long[] totals, boolean[] reached);
}
