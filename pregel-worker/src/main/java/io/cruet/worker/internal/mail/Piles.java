package io.cruet.worker.internal.mail;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a worker's threads combine outgoing mail, so that it takes bounded memory however much is
 * sent. A thread brings a whole bin at a time and locks its slice, so no message costs an atomic.
 */
final class Piles {
  private final Slices slices;
  private final WordRules rules;
  private final WordArrays arrays;
  private Object[] locks = {};
  private @Nullable Pile[] piles = {};
  private boolean[] used = {};

  Piles(Slices slices, WordRules rules, WordArrays arrays) {
    this.arrays = arrays;
    this.slices = slices;
    this.rules = rules;
    cover(slices);
  }

  /** Makes room for more slices. No thread may be folding meanwhile. */
  void cover(Slices more) {
    locks = Stream.generate(Object::new).limit(more.count()).toArray();
    piles = Arrays.copyOf(piles, more.count());
    used = Arrays.copyOf(used, more.count());
  }

  void fold(int slice, long[] pairs, int length) {
    synchronized (locks[slice]) {
      Pile pile = piles[slice];
      if (pile == null) {
        pile = new Pile(slices, arrays);
        piles[slice] = pile;
      }
      used[slice] = true;
      pile.fold(pairs, length, rules);
    }
  }

  /** Returns a slice's pile if it holds mail. No thread may be folding into it meanwhile. */
  @Nullable Pile peek(int slice) {
    return used[slice] ? piles[slice] : null;
  }

  void clear(int slice) {
    requireNonNull(piles[slice]).clear();
    used[slice] = false;
  }
}
