package io.cruet.worker.internal.exchange;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.message.CombineBuffer;
import io.cruet.worker.internal.message.CombineBuffers;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.objects.PayloadBuffer;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes one partition's row of the mailbox matrix. Even and odd supersteps have separate regions,
 * called areas, so the messages that a superstep reads stay untouched until it has been committed.
 */
public final class RowWriter implements AutoCloseable {

  /** Broadcasts to be pulled, and the number of edges that they cover. */
  public record Pulled(BroadcastBuffer broadcasts, long edges) {}

  /** Where in an area one direction's broadcasts were written. */
  private record Kept(String region, Direction direction, long offset) {}

  private final int partition;
  private final long attempt;

  /**
   * For each area, which edition of the broadcasts it holds, as numbered by {@link
   * BroadcastBuffer}.
   */
  private final List<Map<Kept, Long>> editions = List.of(new HashMap<>(), new HashMap<>());

  private final MessageContext context;
  private final MessageExchange exchange;
  private final ThreadPool pool;
  private final List<GrowingRegion<long[]>> areas;
  private final List<GrowingRegion<byte[]>> payloads;
  private RowIndex index = new RowIndex(0);
  private final IntArrayList filled = new IntArrayList();

  /** All of a row's writes are in flight together. */
  private final Batch batch = new Batch();

  RowWriter(
      PartitionAttempt source, Namespace job, MessageContext context, MessageExchange exchange) {
    this.partition = source.partition();
    this.attempt = source.attempt();
    this.context = context;
    this.pool = context.pool();
    this.exchange = exchange;
    this.areas =
        Stream.of("even", "odd")
            .map(area -> new GrowingRegion<>(job, source.owner(), ".row." + area, ElementType.LONG))
            .toList();
    this.payloads =
        Stream.of("even", "odd")
            .map(
                area ->
                    new GrowingRegion<>(job, source.owner(), ".payload." + area, ElementType.BYTE))
            .toList();
  }

  /**
   * Empties the outboxes, the broadcasts and the pages of serialized objects into the superstep's
   * area, and adds the requests to change the graph and the updates to shared fields. It returns
   * null if there is nothing to post.
   */
  public @Nullable RowRef post(
      int superstep,
      List<Pulled> pulled,
      PayloadBuffer pages,
      LongArrayList changes,
      LongArrayList shared) {
    List<Outbox> outboxes = context.outboxes();
    if (index.slices() != context.slices().count()) {
      index = new RowIndex(context.slices().count());
    }
    index.reset(attempt);
    long pairsStart = index.length();
    for (Pulled part : pulled) {
      BroadcastBuffer broadcasts = part.broadcasts();
      index.setBroadcasts(broadcasts, pairsStart, part.edges());
      pairsStart +=
          (long) broadcasts.senders.length + broadcasts.stamps.length + broadcasts.words.length;
    }
    long length = layOutPairs(outboxes, pairsStart);
    if (length == index.length() && pages.isEmpty() && changes.isEmpty() && shared.isEmpty()) {
      return null;
    }
    GrowingRegion<long[]> area = areas.get(superstep & 1);
    Mapping<long[]> row = area.atLeast(length + changes.size() + shared.size());
    index.write(row, batch);
    pool.forRangesOnDemand(
        filled.size(),
        8,
        (thread, from, to) -> {
          for (int i = from; i < to; i++) {
            writePairs(filled.getInt(i), outboxes, row, context.buffer(thread));
          }
        });
    Map<Kept, Long> held = Map.copyOf(editions.get(superstep & 1));
    editions.get(superstep & 1).clear();
    for (Pulled part : pulled) {
      BroadcastBuffer broadcasts = part.broadcasts();
      Kept kept =
          new Kept(area.name(), broadcasts.direction, index.broadcastsStart(broadcasts.direction));
      writeBroadcasts(broadcasts, kept, held.getOrDefault(kept, 0L), row);
      editions.get(superstep & 1).put(kept, broadcasts.edition++);
    }
    batch.await();
    pulled.forEach(part -> part.broadcasts().clear());
    String payload = null;
    if (!pages.isEmpty()) {
      pages.drain(payloads.get(superstep & 1)::atLeast);
      payload = payloads.get(superstep & 1).name();
    }
    return new RowRef(
        partition,
        area.name(),
        payload,
        index.slices(),
        write(changes, row, length),
        write(shared, row, length + changes.size()));
  }

  private static RowRef.SharedSection write(LongArrayList words, Mapping<long[]> row, long offset) {
    if (!words.isEmpty()) {
      row.write(offset, words.elements(), 0, words.size());
    }
    return new RowRef.SharedSection(offset, words.size());
  }

  /**
   * Finishes combining where it has begun, and returns where the pairs end. Messages that never
   * filled a bin go as they are: their receiver combines anyway, and a sparse superstep saves a
   * pass.
   */
  private long layOutPairs(List<Outbox> outboxes, long start) {
    CombineBuffers combineBuffers = context.combineBuffers();
    int slices = context.slices().count();
    filled.clear();
    for (int slice = 0; slice < slices; slice++) {
      if (combineBuffers.isUsed(slice)) {
        filled.add(slice);
      }
    }
    pool.forRangesOnDemand(
        filled.size(),
        8,
        (thread, from, to) -> {
          for (int i = from; i < to; i++) {
            for (Outbox outbox : outboxes) {
              outbox.foldBin(filled.getInt(i));
            }
            combineBuffers.merge(filled.getInt(i));
          }
        });
    filled.clear();
    long offset = start;
    for (int slice = 0; slice < slices; slice++) {
      index.setPairsStart(slice, offset);
      offset += combineBuffers.isUsed(slice) ? 2L * combineBuffers.first(slice).count() : 0;
      for (int i = 0; i < outboxes.size(); i++) {
        offset += outboxes.get(i).length(slice);
      }
      if (offset > index.pairsStart(slice)) {
        filled.add(slice);
      }
    }
    index.setPairsStart(slices, offset);
    return offset;
  }

  private void writePairs(int slice, List<Outbox> outboxes, Mapping<long[]> row, long[] buffer) {

    long offset = index.pairsStart(slice);
    if (!context.combineBuffers().isUsed(slice)) {
      for (Outbox outbox : outboxes) {
        offset += outbox.drain(slice, row, offset, batch);
      }
      return;
    }
    CombineBuffer combined = context.combineBuffers().first(slice);
    int first = context.slices().start(slice);
    int length = 0;
    for (int group = 0; group < combined.present.length; group++) {
      for (long bits = combined.present[group]; bits != 0; bits &= bits - 1) {
        int slot = group << 6 | Long.numberOfTrailingZeros(bits);
        buffer[length++] = first | slot;
        buffer[length++] = combined.words[slot];
      }
      if (length > buffer.length - 2 * Long.SIZE || group == combined.present.length - 1) {
        row.write(offset, buffer, 0, length);
        offset += length;
        length = 0;
      }
    }
    context.combineBuffers().clear(slice);
  }

  /**
   * Writes only the pages that have changed since the edition that the area holds, so that each
   * area is always whole.
   */
  private void writeBroadcasts(
      BroadcastBuffer broadcasts, Kept place, long held, Mapping<long[]> row) {
    long[] stamps = broadcasts.stamps;
    long words = place.offset() + broadcasts.senders.length + stamps.length;
    row.write(place.offset(), broadcasts.senders, 0, broadcasts.senders.length, batch);
    row.write(words - stamps.length, stamps, 0, stamps.length, batch);
    exchange.fetcher(broadcasts.direction).keepLocal(place.region(), broadcasts);
    long posted =
        BroadcastBuffer.forPages(
            pool,
            0,
            broadcasts.words.length,
            page -> held == 0 || stamps.length == 0 || stamps[page] > held,
            (thread, from, to) ->
                row.write(words + from, broadcasts.words, from, to - from, batch));
    context.counters().add(WorkCounters.Counter.WORDS_POSTED, posted);
    context.counters().add(WorkCounters.Counter.WORDS_UNCHANGED, broadcasts.words.length - posted);
  }

  @Override
  public void close() {
    areas.forEach(GrowingRegion::close);
    payloads.forEach(GrowingRegion::close);
  }
}
