package io.cruet.worker.internal.mail;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import org.jspecify.annotations.Nullable;

/** The rules of a program whose words are longs. */
final class LongRules extends WordRules {
  private final LongCombiner combiner;
  private final LongEdgeFunction edgeFunction;

  LongRules(@Nullable LongCombiner combiner, @Nullable LongEdgeFunction edgeFunction) {
    super(combiner != null, edgeFunction != null);
    this.combiner = combiner == null ? LongCombiner.SUM : combiner; // then never called
    this.edgeFunction = edgeFunction == null ? (message, weight) -> message : edgeFunction;
  }

  @Override
  long combine(long a, long b) {
    return combiner.combine(a, b);
  }

  @Override
  long alongEdge(long word, double weight) {
    return edgeFunction.apply(word, weight);
  }

  @Override
  long fold(long total, long[] messages, int from, int to) {
    long result = total;
    for (int i = from; i < to; i++) {
      result = combiner.combine(result, messages[i]);
    }
    return result;
  }
}
