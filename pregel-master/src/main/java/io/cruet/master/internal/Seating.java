package io.cruet.master.internal;

import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Range;
import io.cruet.protocol.internal.Seat;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * Decides who runs which range.
 *
 * @param cutter cuts the stored vertices into that many ranges
 * @param partitions how many ranges were asked for, or 0 for one to each worker
 * @param rigid whether ranges must stay as they were first cut, because the program's hooks can see
 *     where they end
 */
record Seating(IntFunction<List<Range>> cutter, int partitions, boolean rigid) {
  /**
   * Returns the seats for a new step. A seat that stays as it was keeps its attempt. With no
   * worker, all are vacant.
   */
  List<Seat> deal(List<Seat> before, List<String> available, long directive) {
    if (available.isEmpty()) {
      return before.stream().map(seat -> seat.givenTo("", directive)).toList();
    }
    int ranges =
        rigid && !before.isEmpty()
            ? before.size() - 1
            : partitions > 0 ? partitions : Math.min(Plan.MAX_PARTITIONS, available.size());
    Set<String> crew = new LinkedHashSet<>();
    boolean whole = before.size() == ranges + 1;
    for (Seat seat : before) {
      boolean stays = available.contains(seat.worker());
      whole &= stays;
      if (stays && !seat.isAnnex()) {
        crew.add(seat.worker());
      }
    }
    int size = Math.min(ranges, available.size());
    if (whole && crew.size() == size) {
      return before;
    }
    crew.addAll(available);
    List<String> workers = List.copyOf(crew);
    List<Range> cut =
        new ArrayList<>(
            before.size() == ranges + 1
                ? before.stream().limit(ranges).map(Seat::range).toList()
                : cutter.apply(ranges));
    cut.add(Seat.annexAfter(cut.get(ranges - 1).end()));
    List<Seat> seats = new ArrayList<>();
    for (int i = 0; i <= ranges; i++) {
      // Each worker gets a run of neighbouring ranges, and the last gets the annex too.
      Seat seat =
          new Seat(i, cut.get(i), workers.get(Math.min(i, ranges - 1) * size / ranges), directive);
      seats.add(
          i < before.size() && before.get(i).givenTo(before.get(i).worker(), directive).equals(seat)
              ? before.get(i)
              : seat);
    }
    return seats;
  }

  /**
   * Returns who should take over a seat in the middle of a step, or an empty string if nobody can.
   */
  static String leastBusy(List<Seat> seats, List<String> available) {
    return available.stream()
        .min(
            Comparator.comparingLong(
                worker ->
                    seats.stream()
                        .filter(seat -> !seat.isAnnex() && seat.worker().equals(worker))
                        .count()))
        .orElse("");
  }
}
