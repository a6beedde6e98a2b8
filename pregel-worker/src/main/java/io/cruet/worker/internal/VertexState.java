package io.cruet.worker.internal;

import io.cruet.graph.internal.layout.Direction;
import io.cruet.worker.internal.mail.Broadcasts;
import io.cruet.worker.internal.mail.Span;
import io.cruet.worker.internal.mail.WordArrays;
import io.cruet.worker.internal.objects.Pages;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a partition's vertices hold, and what they have broadcast in this superstep. */
final class VertexState {
  final Span span;

  /** The values, by slot. One of these two is empty. */
  final long[] words;

  final @Nullable Object[] objects;

  /** A bit for each vertex that has not voted to halt. */
  final long[] awake;

  /** The bytes of the objects that are being sent or published. */
  final Pages pages;

  private final WordArrays arrays;
  private final Map<Direction, Broadcasts> broadcasts = new EnumMap<>(Direction.class);

  VertexState(int partition, Span span, boolean usesObjects, WordArrays arrays) {
    this.arrays = arrays;
    this.span = span;
    this.words = arrays.take(usesObjects ? 0 : span.slots());
    Arrays.fill(words, 0);
    this.objects = new Object[usesObjects ? span.slots() : 0];
    this.awake = new long[span.groups()];
    this.pages = new Pages(partition);
  }

  synchronized Broadcasts broadcasts(Direction direction) {
    return broadcasts.computeIfAbsent(direction, way -> new Broadcasts(span, way, arrays));
  }
}
