package io.cruet.worker.internal.mail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Where a worker's threads combine outgoing mail, so that it takes bounded memory however much is
 * sent. A thread brings a whole bin at a time and claims a pile, so no message costs an atomic. It
 * never waits: a slice that threads meet at gets more piles.
 */
final class Piles {
  private final Slices slices;
  private final WordRules rules;
  private final WordArrays arrays;
  private final List<List<Pile>> bySlice = new ArrayList<>();
  private boolean[] used = {};

  Piles(Slices slices, WordRules rules, WordArrays arrays) {
    this.arrays = arrays;
    this.slices = slices;
    this.rules = rules;
    cover(slices);
  }

  /** Makes room for more slices. No thread may be folding meanwhile. */
  void cover(Slices more) {
    while (bySlice.size() < more.count()) {
      bySlice.add(new CopyOnWriteArrayList<>());
    }
    used = Arrays.copyOf(used, more.count());
  }

  /**
   * Combines pairs into one of a slice's piles, and returns that. The caller's last is the best, as
   * it is in its cache.
   */
  Pile fold(int slice, @Nullable Pile last, long[] pairs, int length) {
    Pile pile = last != null && last.claim() ? last : claimAny(slice);
    try {
      if (!used[slice]) {
        used[slice] = true;
      }
      rules.fold(pairs, length, pile);
    } finally {
      pile.release();
    }
    return pile;
  }

  private Pile claimAny(int slice) {
    for (Pile pile : bySlice.get(slice)) {
      if (pile.claim()) {
        return pile;
      }
    }
    Pile pile = new Pile(slices, arrays);
    pile.claim();
    bySlice.get(slice).add(pile);
    return pile;
  }

  /** Returns whether a slice may hold mail. */
  boolean isUsed(int slice) {
    return used[slice];
  }

  /**
   * Moves a slice's mail for some vertices to another pile, but for what another thread is at work
   * on.
   */
  void moveTo(int slice, Span vertices, Pile into) {
    for (Pile pile : bySlice.get(slice)) {
      if (pile != into && pile.claim()) {
        try {
          pile.moveTo(
              into,
              vertices.start() - slices.start(slice),
              vertices.end() - slices.start(slice),
              rules);
        } finally {
          pile.release();
        }
      }
    }
  }

  /**
   * Notes if a slice holds no mail any more. As in the methods below, no thread may be folding into
   * it.
   */
  void tidy(int slice) {
    used[slice] = !bySlice.get(slice).stream().allMatch(Pile::isEmpty);
  }

  /** Gathers a used slice's mail in its first pile. */
  void merge(int slice) {
    moveTo(slice, new Span(0, Integer.MAX_VALUE), first(slice));
  }

  Pile first(int slice) {
    return bySlice.get(slice).get(0);
  }

  /** Empties a slice that has been merged. */
  void clear(int slice) {
    first(slice).clear();
    used[slice] = false;
  }
}
