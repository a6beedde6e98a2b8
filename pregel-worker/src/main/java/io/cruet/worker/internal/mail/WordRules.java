package io.cruet.worker.internal.mail;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.VertexProgram;

/**
 * A program's combiner and edge function, applied to words. There is a subclass for each kind of
 * number so that a pull, the engine's hottest loop, keeps its running total in the right register.
 * Threads share one.
 */
public abstract sealed class WordRules permits LongRules, DoubleRules {
  private final boolean combines;
  private final boolean usesEdges;

  WordRules(boolean combines, boolean usesEdges) {
    this.combines = combines;
    this.usesEdges = usesEdges;
  }

  /** Takes the rules from a program object that stands at no vertex. Objects' words have none. */
  public static WordRules of(VertexProgram program) {
    if (program instanceof DoubleVertex doubles) {
      return new DoubleRules(doubles.combiner(), doubles.edgeFunction());
    } else if (program instanceof LongVertex longs) {
      return new LongRules(longs.combiner(), longs.edgeFunction());
    }
    return new LongRules(null, null);
  }

  final boolean combines() {
    return combines;
  }

  final boolean usesEdges() {
    return usesEdges;
  }

  abstract long combine(long a, long b);

  abstract long alongEdge(long word, double weight);

  /** Applies the edge function to the first words, each with its weight. */
  final void alongEdges(long[] words, double[] weights, int count) {
    for (int i = 0; i < count; i++) {
      words[i] = alongEdge(words[i], weights[i]);
    }
  }

  /** Combines with {@code total} the messages from one index up to another. */
  abstract long fold(long total, long[] messages, int from, int to);
}
