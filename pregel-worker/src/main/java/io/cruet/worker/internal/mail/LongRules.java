package io.cruet.worker.internal.mail;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import io.cruet.graph.internal.layout.EdgeCursor;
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
  long fold(long total, long[] words, int[] senders, int from, int to) {
    long result = total;
    for (int i = from; i < to; i++) {
      result = combiner.combine(result, words[senders[i]]);
    }
    return result;
  }

  @Override
  long foldPicked(long total, long[] words, EdgeCursor edges, int[] picked, int count) {
    int[] senders = edges.neighbors();
    long result = total;
    for (int i = 0; i < count; i++) {
      int edge = picked[i];
      result =
          combiner.combine(result, edgeFunction.apply(words[senders[edge]], edges.weight(edge)));
    }
    return result;
  }
}
