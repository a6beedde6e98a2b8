package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.keys.TextNames;
import io.cruet.graph.internal.storage.keys.VertexKeys;
import io.cruet.graph.internal.storage.layout.NumericNames;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.VertexNames;
import io.cruet.store.ElementType;
import it.unimi.dsi.fastutil.longs.LongArrays;
import org.jspecify.annotations.Nullable;

/** The vertices in the order of their names: by value if all are numbers, else by code point. */
final class SortedNames {
  private final int[] slots;
  private final long[] numbers;
  private final @Nullable TextNames text;

  private SortedNames(int[] slots, long[] numbers, @Nullable TextNames text) {
    this.slots = slots;
    this.numbers = numbers;
    this.text = text;
  }

  static SortedNames of(VertexKeys keys, DegreeCounter counter, ThreadPool pool) {
    int[] direct = counter.verticesBelow(keys.directSlots());
    long[] values = new long[keys.dictionary().size()];
    long[] slots = new long[values.length];
    boolean[] numeric = {true};
    keys.dictionary()
        .forEach(
            (number, text, from, to) -> {
              numeric[0] = numeric[0] && NumericNames.isCanonical(text, from, to);
              values[number] = numeric[0] ? NumericNames.parse(text, from, to) : 0;
              slots[number] = keys.slot(~number);
            });
    if (numeric[0]) {
      return ofNumbers(direct, values, slots);
    }
    TextNames text = new TextNames(keys, direct, pool);
    return new SortedNames(text.slots(), new long[0], text);
  }

  /** The direct numbers are in order already, and lie between the negative and the large ones. */
  private static SortedNames ofNumbers(int[] direct, long[] otherValues, long[] otherSlots) {
    if (otherValues.length > 1) {
      LongArrays.radixSort(otherValues, otherSlots);
    }
    int[] slots = otherValues.length == 0 ? direct : new int[direct.length + otherValues.length];
    long[] numbers = new long[slots.length];
    int negatives = 0;
    for (int i = 0; i < otherValues.length; i++) {
      int rank = otherValues[i] < 0 ? negatives++ : direct.length + i;
      slots[rank] = (int) otherSlots[i];
      numbers[rank] = otherValues[i];
    }
    for (int i = 0; i < direct.length; i++) {
      slots[negatives + i] = direct[i];
      numbers[negatives + i] = direct[i];
    }
    return new SortedNames(slots, numbers, null);
  }

  /** Returns the slots by rank. */
  int[] slots() {
    return slots;
  }

  boolean numeric() {
    return text == null;
  }

  void write(RegionGroup regions) {
    if (text == null) {
      regions.put(VertexNames.WORDS, ElementType.LONG, numbers, numbers.length);
    } else {
      text.write(regions);
    }
  }
}
