package io.cruet.worker.internal.message;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.worker.internal.state.ActiveVertices;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The messages that were pushed or sent to one partition's vertices. With a combiner each vertex
 * has one word, which is its message. Without, its word holds the bounds of its messages, which are
 * bucketed by counting. Each vertex that gets a message is added to the partition's {@link
 * ActiveVertices}.
 */
public final class Inbox {
  private static final long MAX_LISTED = Integer.MAX_VALUE - 8;
  private static final int SLICES_PER_TASK = 8;

  final VertexSpan span;
  final ActiveVertices active;

  /** A bit for each vertex that gets no messages. */
  final long[] finished;

  /** Its words are allocated on first use, as a job that only pulls needs none. */
  final CombineBuffer buffer;

  private final MessageContext context;
  private final Slices slices;

  /** With no combiner, each slice's messages, side by side for each vertex. */
  private final long[][] lists;

  /** The slices that have messages to be taken in. */
  private final IntArrayList filled = new IntArrayList();

  /** Whether any vertex has ever finished. Any thread may set it. */
  private boolean anyFinished;

  /** Whether a message has been taken from the outboxes. Any thread may set it. */
  private boolean arrived;

  public Inbox(VertexState state, MessageContext context) {
    this.span = state.span;
    this.active = state.active;
    this.finished = state.finished;
    this.context = context;
    this.slices = context.slices();
    this.buffer = new CombineBuffer(span.base(), span.slots(), new long[0]);
    this.lists = new long[slices.count()][0];
  }

  /**
   * Returns each vertex's word, by slot. Only the worker's first thread may make the first call.
   */
  public long[] words() {
    if (buffer.words.length == 0) {
      buffer.words = context.arrays().take(span.slots());
    }
    return buffer.words;
  }

  /** Returns a bit for each vertex that has a message. Whoever reads the message clears the bit. */
  public long[] withMessage() {
    return buffer.present;
  }

  /** Makes room for that many messages to be delivered directly. */
  public void reserve(long messages) {
    active.reserve((int) Math.min(messages, words().length));
  }

  /** Gives a message to a vertex that has none, as when a partition's state is restored. */
  public void put(int vertex, long word) {
    int slot = buffer.slotOf(vertex);
    words()[slot] = word;
    buffer.present[slot >>> 6] |= 1L << slot;
    active.add(vertex);
  }

  /**
   * Notes that some vertex has finished, so that it is worth looking before a message is combined.
   */
  public void noteFinished() {
    if (!anyFinished) {
      anyFinished = true;
    }
  }

  public boolean hasFinished() {
    return anyFinished;
  }

  /** Takes in the messages for this partition from every row of the mailbox matrix. */
  public void receive(List<? extends PairSource> rows) {
    if (!rows.isEmpty()) {
      forSlices(
          slice -> anyHasPairs(rows, slice),
          (thread, slice) -> receive(slice, rows, context.buffer(thread)));
    }
  }

  private static boolean anyHasPairs(List<? extends PairSource> rows, int slice) {
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).hasPairs(slice)) {
        return true;
      }
    }
    return false;
  }

  /** Shares among the threads those of the partition's slices that pass a test. */
  private void forSlices(IntPredicate wanted, ThreadPool.ItemTask task) {
    filled.clear();
    for (int slice = span.start() >>> slices.shift();
        slice < slices.count() && slices.start(slice) < span.end();
        slice++) {
      if (wanted.test(slice)) {
        filled.add(slice);
      }
    }
    if (!filled.isEmpty() && words().length > 0) {
      context
          .pool()
          .forRangesOnDemand(
              filled.size(),
              SLICES_PER_TASK,
              (thread, from, to) -> {
                for (int i = from; i < to; i++) {
                  task.run(thread, filled.getInt(i));
                }
              });
    }
  }

  private void receive(int slice, List<? extends PairSource> rows, long[] scratch) {
    VertexSpan only = partOf(slice);
    if (context.combines()) {
      for (PairSource row : rows) {
        row.readPairs(slice, only, scratch, this::fold);
      }
    } else {
      bucket(slice, rows, only, scratch);
    }
    activate(slice);
  }

  private void fold(long[] pairs, int length) {
    context.loops().fold(pairs, anyFinished ? dropFinished(pairs, length) : length, buffer);
  }

  /**
   * Removes the pairs for finished vertices, and returns the new length. A branch here could not be
   * predicted, so the loop has none.
   */
  private int dropFinished(long[] pairs, int length) {
    int base = span.base();
    int kept = 0;
    for (int i = 0; i < length; i += 2) {
      int target = (int) pairs[i];
      pairs[kept] = target;
      pairs[kept + 1] = pairs[i + 1];
      kept += (int) (~finished[(target - base) >>> 6] >>> target & 1) << 1;
    }
    return kept;
  }

  /**
   * Returns this partition's span if the slice also has other partitions' vertices, and null if
   * nothing need be filtered out.
   */
  private @Nullable VertexSpan partOf(int slice) {
    int first = slices.start(slice);
    return first < span.start()
            || (span.end() - first < slices.size() && span.end() < context.idLimit())
        ? span
        : null;
  }

  private int firstSummaryWord(int slice) {
    return Math.max(0, (slices.start(slice) - span.base()) >> 12);
  }

  private int endSummaryWord(int slice) {
    return Math.min(
        buffer.summary.length, ((slices.start(slice) - span.base()) >> 12) + (slices.size() >> 12));
  }

  /** Marks as active the groups of a slice that have just got messages. */
  private void activate(int slice) {
    for (int word = firstSummaryWord(slice), end = endSummaryWord(slice); word < end; word++) {
      if (buffer.summary[word] != 0) {
        active.markGroups(word, buffer.summary[word]);
        buffer.summary[word] = 0;
        if (!arrived) {
          arrived = true;
        }
      }
    }
  }

  /**
   * Takes the messages that the partition has sent itself straight from the outboxes, and returns
   * whether there were any. It needs a combiner.
   */
  public boolean takeOwn() {
    List<Outbox> outboxes = context.outboxes();
    CombineBuffers shared = context.combineBuffers();
    arrived = false;
    forSlices(
        slice -> shared.isUsed(slice) || anyHasBin(outboxes, slice),
        (thread, slice) -> {
          for (int sender = 0; sender < outboxes.size(); sender++) {
            takeOwn(slice, outboxes.get(sender), sender == 0);
          }
          if (shared.isUsed(slice)) {
            shared.tidy(slice);
          }
        });
    return arrived;
  }

  private static boolean anyHasBin(List<Outbox> outboxes, int slice) {
    for (int i = 0; i < outboxes.size(); i++) {
      if (outboxes.get(i).length(slice) > 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Takes one slice's messages from one outbox, and from the shared combine buffers if asked. No
   * other thread may be at work on that slice or that bin, and {@link #words} must have been
   * called.
   */
  public void takeOwn(int slice, Outbox outbox, boolean alsoShared) {
    boolean fromShared = alsoShared && context.combineBuffers().isUsed(slice);
    if (fromShared || outbox.length(slice) > 0) {
      if (fromShared) {
        context.combineBuffers().moveTo(slice, span, buffer);
      }
      int length = outbox.takeBin(slice, partOf(slice));
      fold(outbox.bin(slice), length);
      activate(slice);
    }
  }

  /**
   * Groups a slice's messages by target, with a counting sort. Each target's word then has the
   * start of its messages in the high half, and their end in the low half.
   */
  private void bucket(
      int slice, List<? extends PairSource> rows, @Nullable VertexSpan only, long[] scratch) {
    long[] words = buffer.words;
    for (PairSource row : rows) {
      row.readPairs(
          slice,
          only,
          scratch,
          (pairs, length) -> {
            for (int i = 0; i < length; i += 2) {
              int slot = buffer.slotOf(pairs[i]);
              words[slot] = buffer.mark(slot) ? 1 : words[slot] + 1;
            }
          });
    }
    long[] total = {0};
    buffer.forEach(
        firstSummaryWord(slice),
        endSummaryWord(slice),
        slot -> {
          long start = total[0];
          total[0] += words[slot];
          words[slot] = start << 32 | start;
        });
    long[] list = listOf(slice, total[0]);
    for (PairSource row : rows) {
      row.readPairs(
          slice,
          only,
          scratch,
          (pairs, length) -> {
            for (int i = 0; i < length; i += 2) {
              list[(int) words[buffer.slotOf(pairs[i])]++] = pairs[i + 1];
            }
          });
    }
  }

  private long[] listOf(int slice, long messages) {
    if (messages > MAX_LISTED) {
      throw new IllegalStateException(
          messages
              + " messages were sent to neighbouring vertices in one superstep, and the limit is "
              + MAX_LISTED
              + "; give the program a combiner");
    }
    if (lists[slice].length < messages) {
      lists[slice] = new long[(int) Math.min(MAX_LISTED, messages + messages / 8)];
    }
    return lists[slice];
  }

  /** Visits every vertex that has a message, in the order of the ids. */
  public void forEachRecipient(IntConsumer visitor) {
    active.markListed();
    active.forEachMarkedGroup(
        group -> {
          for (long rest = buffer.present[group]; rest != 0; rest &= rest - 1) {
            visitor.accept(span.base() + (group << 6 | Long.numberOfTrailingZeros(rest)));
          }
        });
  }

  /** Moves all its combined messages to an outbox. */
  public void forward(Outbox outbox) {
    forEachRecipient(vertex -> outbox.add(vertex, wordOf(vertex)));
    active.forEachMarkedGroup(group -> buffer.present[group] = 0);
  }

  /**
   * Returns which vertices have a message in the group that starts at an id, and forgets that they
   * do.
   */
  public long take(int groupStart) {
    int group = buffer.slotOf(groupStart) >>> 6;
    long bits = buffer.present[group];
    if (bits != 0) {
      buffer.present[group] = 0;
    }
    return bits;
  }

  /** Returns which vertices have a message in the group that starts at an id. */
  public long peek(int groupStart) {
    return buffer.present[buffer.slotOf(groupStart) >>> 6];
  }

  /**
   * Copies the words of some vertices of a group to an array that is indexed by position in the
   * group.
   */
  public void copy(int groupStart, long vertices, long[] into) {
    int slot = buffer.slotOf(groupStart);
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      into[place] = buffer.words[slot + place];
    }
  }

  public long wordOf(int vertex) {
    return buffer.words[buffer.slotOf(vertex)];
  }

  public long[] listAround(int vertex) {
    return lists[vertex >>> slices.shift()];
  }
}
