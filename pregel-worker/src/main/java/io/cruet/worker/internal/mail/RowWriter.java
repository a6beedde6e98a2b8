package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Seat;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.objects.Pages;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Posts one partition's row. Even and odd supersteps have separate areas, so the mail that a
 * superstep reads stays untouched until it has been committed.
 */
public final class RowWriter implements AutoCloseable {
  /** How many words a thread copies at a time. */
  static final int COPY_WORDS = 1 << 15;

  /** Broadcasts to be pulled, and the number of edges that they cover. */
  public record Pulled(Broadcasts broadcasts, long edges) {}

  private final int partition;
  private final PostOffice office;
  private final Team team;
  private final List<GrowingRegion<long[]>> areas;
  private final List<GrowingRegion<byte[]>> payloads;
  private RowIndex index = new RowIndex(0);
  private final IntArrayList filled = new IntArrayList();

  /** All of a row's writes are in flight together. */
  private final Batch batch = new Batch();

  RowWriter(Seat seat, Namespace job, PostOffice office, Team team) {
    this.partition = seat.partition();
    this.office = office;
    this.team = team;
    this.areas =
        Stream.of("even", "odd")
            .map(area -> new GrowingRegion<>(job, seat.owner(), ".row." + area, ElementType.LONG))
            .toList();
    this.payloads =
        Stream.of("even", "odd")
            .map(
                area ->
                    new GrowingRegion<>(job, seat.owner(), ".payload." + area, ElementType.BYTE))
            .toList();
  }

  /**
   * Empties the outboxes, the broadcasts and the pages into the superstep's area, and adds the
   * bulletins.
   */
  public Row post(
      int superstep,
      List<Outbox> outboxes,
      List<Pulled> pulled,
      Pages pages,
      LongArrayList changes,
      LongArrayList shared) {
    if (index.slices() != office.slices().count()) {
      index = new RowIndex(office.slices().count());
    }
    long length = layOutPairs(outboxes);
    for (Direction direction : Direction.values()) {
      index.setBroadcasts(direction, 0, new Span(0, 0), 0);
    }
    for (Pulled part : pulled) {
      Broadcasts broadcasts = part.broadcasts();
      index.setBroadcasts(broadcasts.direction, length, broadcasts.span, part.edges());
      length += broadcasts.senders.length + (long) broadcasts.words.length;
    }
    GrowingRegion<long[]> area = areas.get(superstep & 1);
    Mapping<long[]> row = area.atLeast(length + changes.size() + shared.size());
    index.write(row, batch);
    team.forRangesOnDemand(
        filled.size(),
        8,
        (thread, from, to) -> {
          for (int i = from; i < to; i++) {
            writePairs(filled.getInt(i), outboxes, row, office.buffer(thread));
          }
        });
    pulled.forEach(part -> writeBroadcasts(part.broadcasts(), area.name(), row));
    batch.await();
    pulled.forEach(part -> Arrays.fill(part.broadcasts().senders, 0));
    String payload = null;
    if (!pages.isEmpty()) {
      pages.drain(payloads.get(superstep & 1)::atLeast);
      payload = payloads.get(superstep & 1).name();
    }
    return new Row(
        partition,
        area.name(),
        payload,
        !pulled.isEmpty(),
        index.slices(),
        write(changes, row, length),
        write(shared, row, length + changes.size()));
  }

  private static Row.Bulletin write(LongArrayList words, Mapping<long[]> row, long offset) {
    if (!words.isEmpty()) {
      row.write(offset, words.elements(), 0, words.size());
    }
    return new Row.Bulletin(offset, words.size());
  }

  /**
   * Finishes combining where it has begun, and returns where the pairs end. Mail that never filled
   * a bin goes as it is: its receiver combines anyway, and a sparse superstep saves a pass.
   */
  private long layOutPairs(List<Outbox> outboxes) {
    Piles piles = office.piles();
    int slices = office.slices().count();
    filled.clear();
    for (int slice = 0; slice < slices; slice++) {
      if (piles.peek(slice) != null) {
        filled.add(slice);
      }
    }
    team.forRangesOnDemand(
        filled.size(),
        8,
        (thread, from, to) -> {
          for (int i = from; i < to; i++) {
            for (Outbox outbox : outboxes) {
              outbox.foldBin(filled.getInt(i));
            }
          }
        });
    filled.clear();
    long offset = index.length();
    for (int slice = 0; slice < slices; slice++) {
      index.setPairsStart(slice, offset);
      Pile pile = piles.peek(slice);
      offset += pile == null ? 0 : 2L * pile.count();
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
    Pile pile = office.piles().peek(slice);
    long offset = index.pairsStart(slice);
    if (pile == null) {
      for (Outbox outbox : outboxes) {
        offset += outbox.drain(slice, row, offset, batch);
      }
      return;
    }
    int first = office.slices().start(slice);
    int length = 0;
    for (int group = 0; group < pile.present.length; group++) {
      for (long bits = pile.present[group]; bits != 0; bits &= bits - 1) {
        int slot = group << 6 | Long.numberOfTrailingZeros(bits);
        buffer[length++] = first | slot;
        buffer[length++] = pile.words[slot];
      }
      if (length > buffer.length - 2 * Long.SIZE || group == pile.present.length - 1) {
        row.write(offset, buffer, 0, length);
        offset += length;
        length = 0;
      }
    }
    office.piles().clear(slice);
  }

  private void writeBroadcasts(Broadcasts broadcasts, String region, Mapping<long[]> row) {
    long start = index.broadcastsStart(broadcasts.direction);
    row.write(start, broadcasts.senders, 0, broadcasts.senders.length, batch);
    office.board(broadcasts.direction).keepLocal(region, broadcasts);
    long words = start + broadcasts.senders.length;
    inPieces(
        team,
        broadcasts.words.length,
        (thread, from, to) -> row.write(words + from, broadcasts.words, from, to - from, batch));
  }

  /** Shares out a copy of that many words. */
  public static void inPieces(Team team, int count, Team.RangeTask copy) {
    team.forRangesOnDemand(
        (count + COPY_WORDS - 1) / COPY_WORDS,
        1,
        (thread, from, to) ->
            copy.run(thread, from * COPY_WORDS, Math.min(count, to * COPY_WORDS)));
  }

  @Override
  public void close() {
    areas.forEach(GrowingRegion::close);
    payloads.forEach(GrowingRegion::close);
  }
}
