package io.cruet.worker.internal.mail;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import org.jspecify.annotations.Nullable;

/** The rules of a program whose words are the bits of doubles. */
final class DoubleRules extends WordRules {
  private final DoubleCombiner combiner;
  private final DoubleEdgeFunction edgeFunction;

  DoubleRules(@Nullable DoubleCombiner combiner, @Nullable DoubleEdgeFunction edgeFunction) {
    super(combiner != null, edgeFunction != null);
    this.combiner = combiner == null ? DoubleCombiner.SUM : combiner; // then never called
    this.edgeFunction = edgeFunction == null ? (message, weight) -> message : edgeFunction;
  }

  @Override
  long combine(long a, long b) {
    return doubleToRawLongBits(combiner.combine(longBitsToDouble(a), longBitsToDouble(b)));
  }

  @Override
  long alongEdge(long word, double weight) {
    return doubleToRawLongBits(edgeFunction.apply(longBitsToDouble(word), weight));
  }

  @Override
  long fold(long total, long[] messages, int from, int to) {
    double result = longBitsToDouble(total);
    for (int i = from; i < to; i++) {
      result = combiner.combine(result, longBitsToDouble(messages[i]));
    }
    return doubleToRawLongBits(result);
  }
}
