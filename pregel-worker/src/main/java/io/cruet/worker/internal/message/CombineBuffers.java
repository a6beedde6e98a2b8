package io.cruet.worker.internal.message;

import io.cruet.worker.internal.state.ArrayPool;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Where a worker's threads combine outgoing messages, so that they take bounded memory however many
 * are sent. A thread locks one of a slice's {@link CombineBuffer}s for a whole bin of messages, so
 * no single message costs an atomic operation. It never waits: if all of the slice's buffers are
 * locked, it adds one.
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
   * Combines pairs of target and message into one of a slice's buffers, and returns that buffer. It
   * prefers the one that the caller used last, which is in the caller's cache.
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

  /** Returns whether a slice may hold messages. */
  public boolean isUsed(int slice) {
    return used[slice];
  }

  /**
   * Moves a slice's messages for some vertices to another buffer. It skips buffers that other
   * threads have locked.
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
   * Marks a slice as unused if all its buffers are empty. No thread may be combining into the slice
   * during this call, {@link #merge} or {@link #clear}.
   */
  void tidy(int slice) {
    used[slice] = !bySlice.get(slice).stream().allMatch(CombineBuffer::isEmpty);
  }

  /** Combines all of a used slice's messages into its first buffer. */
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
