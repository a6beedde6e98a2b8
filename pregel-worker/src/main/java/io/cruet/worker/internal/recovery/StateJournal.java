package io.cruet.worker.internal.recovery;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.protocol.internal.JournalRef;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.Step;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.exchange.GrowingRegion;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.state.JournalEntry;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Saves one partition's state and inbox to the store after each superstep. Such a <em>version</em>
 * is a snapshot, followed by what each superstep since has touched, so a sparse superstep costs
 * little. When the region is full, or much has been touched, a new snapshot goes to a second
 * region. Either way the committed version stays whole.
 */
public final class StateJournal implements AutoCloseable {
  /**
   * Once more than one vertex in this many has been touched, a snapshot is faster than picking
   * those out.
   */
  private static final int DENSE = 8;

  private final JobContext job;
  private final List<GrowingRegion<long[]>> areas;
  private final PerThread<StateEncoder> encoders;
  private final Batch batch = new Batch();

  /** The entries about levels and waking, which belong to no group. */
  private final LongArrayList levelEntries = new LongArrayList();

  private final LongArrayList messages = new LongArrayList();
  private final IntArrayList groups = new IntArrayList();
  private int area;
  private boolean levelsWoken;
  private long length;
  private @Nullable Mapping<long[]> mapping;

  public StateJournal(PartitionAttempt attempt, JobContext job, ComputeThreads threads) {
    this.job = job;
    this.areas =
        Stream.of(".state.even", ".state.odd")
            .map(
                name ->
                    new GrowingRegion<>(job.namespace(), attempt.owner(), name, ElementType.LONG))
            .toList();
    this.encoders =
        new PerThread<>(job.pool(), thread -> new StateEncoder(job, threads.serializerOf(thread)));
  }

  /**
   * Notes the level that a step has woken, or that it has woken all vertices, before any vertex
   * runs.
   */
  public void noteWaking(Step step) {
    if (step.wake() == Step.Wake.LEVEL) {
      levelEntries.add(JournalEntry.LEVEL_WOKEN.head(0, 0));
      levelEntries.add(step.level());
    } else if (step.wake() == Step.Wake.ALL) {
      levelEntries.add(JournalEntry.CLEAR_WAKEUPS.head(0, 0));
    }
  }

  /** Notes that the partition has woken levels by itself, in local rounds. */
  public void noteLevelsWoken() {
    levelsWoken = true;
  }

  /** Stores the state as it is now, and forgets what has been touched. */
  public JournalRef save(VertexState state, Inbox inbox) {
    encodeInbox(inbox);
    groups.clear();
    long touched = state.dirty.list(groups);
    if (mapping == null || touched > state.span.slots() / DENSE || !append(state, mapping)) {
      snapshot(state);
    }
    state.dirty.clear(groups);
    levelsWoken = false;
    levelEntries.clear();
    return new JournalRef(areas.get(area).name(), length);
  }

  /** Messages that a partition has sent itself are in no row, so they are part of its state. */
  private void encodeInbox(Inbox inbox) {
    messages.clear();
    messages.add(JournalEntry.INBOX.head(0, 0));
    messages.add(0);
    inbox.forEachRecipient(
        vertex -> {
          messages.add(vertex);
          messages.add(inbox.wordOf(vertex));
        });
    messages.set(1, messages.size() / 2 - 1);
  }

  private boolean append(VertexState state, Mapping<long[]> region) {
    if (levelsWoken) {
      levelEntries.add(JournalEntry.CLEAR_WAKEUPS.head(0, 0));
      state.wakeups.all().forEach(wakeups -> wakeups.writeAll(levelEntries));
    } else {
      state.wakeups.all().forEach(wakeups -> wakeups.writeNew(levelEntries));
    }
    if (length + encode(state, false) > areas.get(area).length()) {
      return false;
    }
    finish(region);
    return true;
  }

  private void snapshot(VertexState state) {
    VertexSpan span = state.span;
    levelEntries.clear();
    state.wakeups.all().forEach(wakeups -> wakeups.writeAll(levelEntries));
    groups.clear();
    IntStream.range(span.firstGroup(), span.groups()).forEach(groups::add);
    long picked = encode(state, true);
    Map<Integer, long[]> columns = state.wordColumns();
    int count = span.end() - span.start();
    area ^= 1;
    Mapping<long[]> region = areas.get(area).atLeast(picked + columns.size() * (count + 2L));
    mapping = region;
    length = 0;
    columns.forEach(
        (column, words) -> {
          long start = length + 2;
          region.write(
              length,
              new long[] {JournalEntry.COLUMN.head(column, span.start()), count},
              0,
              2,
              batch);
          job.pool()
              .forCopy(
                  count,
                  (thread, from, to) ->
                      region.write(
                          start + from,
                          words,
                          span.start() - span.base() + from,
                          to - from,
                          batch));
          length = start + count;
        });
    finish(region);
  }

  /**
   * Fills the encoders from the listed groups, and returns how many words they, the inbox and the
   * entries about levels have.
   */
  private long encode(VertexState state, boolean whole) {
    encoders.all().forEach(encoder -> encoder.words.clear());
    Map<Integer, long[]> words = whole ? Map.of() : state.wordColumns();
    Map<Integer, @Nullable Object[]> objects = state.objectColumns();
    job.pool()
        .forRangesOnDemand(
            groups.size(),
            64,
            (thread, from, to) -> {
              try (StateEncoder encoder = encoders.get(thread)) {
                for (int i = from; i < to; i++) {
                  encoder.add(state, groups.getInt(i), whole, words, objects);
                }
              }
            });
    return levelEntries.size()
        + messages.size()
        + encoders.all().stream().mapToLong(encoder -> encoder.words.size()).sum();
  }

  private void finish(Mapping<long[]> region) {
    write(levelEntries, region);
    write(messages, region);
    encoders.all().forEach(encoder -> write(encoder.words, region));
    batch.await();
  }

  private void write(LongArrayList words, Mapping<long[]> region) {
    region.write(length, words.elements(), 0, words.size(), batch);
    length += words.size();
  }

  @Override
  public void close() {
    areas.forEach(GrowingRegion::close);
  }
}
