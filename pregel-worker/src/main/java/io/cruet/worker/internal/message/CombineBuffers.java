package io.cruet.worker.internal.message;

import io.cruet.worker.internal.state.ArrayPool;
import io.cruet.worker.internal.state.VertexSpan;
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
public final class CombineBuffers {
  private final Slices slices;
  private final MessageLoops loops;
  private final ArrayPool arrays;
  private final List<List<CombineBuffer>> bySlice = new ArrayList<>();
  private boolean[] used = {};

  public CombineBuffers(Slices slices, MessageLoops loops, ArrayPool arrays) {
    this.arrays = arrays;
    this.slices = slices;
    this.loops = loops;
    cover(slices);
  }

  /** Makes room for more slices. No thread may be folding meanwhile. */
  public void cover(Slices more) {
    while (bySlice.size() < more.count()) {
      bySlice.add(new CopyOnWriteArrayList<>());
    }
    used = Arrays.copyOf(used, more.count());
  }

  /**
   * Combines pairs into one of a slice's piles, and returns that. The caller's last is the best, as
   * it is in its cache.
   */
  CombineBuffer fold(int slice, @Nullable CombineBuffer last, long[] pairs, int length) {
    CombineBuffer combined = last != null && last.claim() ? last : claimAny(slice);
    try {
      if (!used[slice]) {
        used[slice] = true;
      }
      loops.fold(pairs, length, combined);
    } finally {
      combined.release();
    }
    return combined;
  }

  private CombineBuffer claimAny(int slice) {
    for (CombineBuffer combined : bySlice.get(slice)) {
      if (combined.claim()) {
        return combined;
      }
    }
    CombineBuffer combined =
        new CombineBuffer(slices.start(slice), slices.size(), arrays.take(slices.size()));
    combined.claim();
    bySlice.get(slice).add(combined);
    return combined;
  }

  /** Returns whether a slice may hold mail. */
  public boolean isUsed(int slice) {
    return used[slice];
  }

  /**
   * Moves a slice's mail for some vertices to another pile, but for what another thread is at work
   * on.
   */
  void moveTo(int slice, VertexSpan vertices, CombineBuffer into) {
    for (CombineBuffer combined : bySlice.get(slice)) {
      if (combined != into && combined.claim()) {
        try {
          combined.moveTo(
              into,
              vertices.start() - slices.start(slice),
              vertices.end() - slices.start(slice),
              loops);
        } finally {
          combined.release();
        }
      }
    }
  }

  /**
   * Notes if a slice holds no mail any more. As in the methods below, no thread may be folding into
   * it.
   */
  void tidy(int slice) {
    used[slice] = !bySlice.get(slice).stream().allMatch(CombineBuffer::isEmpty);
  }

  /** Gathers a used slice's mail in its first pile. */
  public void merge(int slice) {
    moveTo(slice, new VertexSpan(0, Integer.MAX_VALUE), first(slice));
  }

  public CombineBuffer first(int slice) {
    return bySlice.get(slice).get(0);
  }

  /** Empties a slice that has been merged. */
  public void clear(int slice) {
    first(slice).clear();
    used[slice] = false;
  }
}
