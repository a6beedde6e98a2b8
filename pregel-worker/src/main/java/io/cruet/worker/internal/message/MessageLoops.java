package io.cruet.worker.internal.message;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.worker.internal.jit.FreshCopies;
import java.lang.invoke.MethodHandles;
import java.util.Optional;
import java.util.function.DoubleToLongFunction;

/** A program's combiner and edge function, applied to many words at a time. Threads share one. */
public abstract class MessageLoops {
  private static final FreshCopies<MessageLoops> COPIES =
      new FreshCopies<>(MethodHandles.lookup(), MessageLoops.class, ProgramMessageLoops.class);

  private final boolean combines;
  private final boolean usesEdges;

  MessageLoops(boolean combines, boolean usesEdges) {
    this.combines = combines;
    this.usesEdges = usesEdges;
  }

  /**
   * Returns the loops for a program's combiner and edge function. The program object must have no
   * current vertex. Where messages are objects, a word is an address, and neither function applies
   * to it.
   */
  public static MessageLoops of(VertexProgram program, boolean fresh) {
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

  public final boolean combines() {
    return combines;
  }

  public final boolean usesEdges() {
    return usesEdges;
  }

  public abstract long combine(long a, long b);

  public abstract long alongEdge(long word, double weight);

  /** Applies the edge function to the first words, each with its weight. */
  public abstract void alongEdges(long[] words, double[] weights, int count);

  /** Combines messages into an inbox that has their targets, and room for them. */
  abstract void deliver(MessageBatch batch, Inbox inbox);

  /**
   * Fills a batch with the senders' next messages, less those that do not beat their targets' words
   * in an inbox. Another shard's word may be stale, but only ever too poor, and its owner looks
   * again.
   */
  abstract void pickImproving(
      SenderList senders, EdgeReader edges, Inbox inbox, MessageBatch batch);

  /** Offers a batch to a priority queue, which forwards the messages for other shards. */
  abstract void offer(MessageBatch batch, PriorityInbox queue, DoubleToLongFunction priority);

  /**
   * Offers the first {@code length} words of pairs of target and message to the queue that owns the
   * targets.
   */
  abstract void offer(long[] pairs, int length, PriorityInbox queue, DoubleToLongFunction priority);

  /** Returns a word as the number that it stands for. */
  public abstract double toNumber(long word);

  /**
   * Combines, for each vertex from {@code first} up to {@code last}, the words of all its
   * neighbours into {@code totals}, which is indexed by position in the group. It returns a bit for
   * each vertex that has any.
   *
   * @param neighbors a block that has the edges of all those vertices, the first of them at index
   *     {@code from}
   */
  public abstract long pull(
      long[] words,
      int[] neighbors,
      int from,
      OffsetCursor offsets,
      int first,
      int last,
      long[] totals);

  /** Combines into a buffer the first {@code length} words of pairs of target and message. */
  abstract void fold(long[] pairs, int length, CombineBuffer combined);

  /** Combines one buffer's messages for some vertices of a group into another buffer. */
  abstract void fold(CombineBuffer from, int group, long vertices, CombineBuffer combined);

  /**
   * Combines what a window has for the vertices from {@code first} up to {@code last} into {@code
   * totals}, which is indexed by their positions in the group.
   *
   * @param filled a bit for each position that holds a total already
   * @return a bit for each position that holds one now
   */
  public abstract long fold(
      GatherWindow window, OffsetCursor offsets, int first, int last, long[] totals, long filled);

  /**
   * Combines a window of a grid's column into the totals of its vertices, which start at {@code
   * base}.
   */
  public abstract void fold(
      GatherWindow window, short[] owners, int base, long[] totals, boolean[] reached);
}
