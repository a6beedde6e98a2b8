package io.cruet.worker.internal;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A job in which the lowest ids broadcast, and every vertex that gets a message broadcasts in turn.
 * A value is a hash of all that its vertex has received and when, so any message that is lost,
 * repeated or late changes it.
 *
 * @param senders how many vertices broadcast in superstep 0
 * @param hops how many supersteps have broadcasts
 */
public record Wave(int senders, int hops, Set<Option> options) {
  /** What the job does differently. */
  public enum Option {
    /** Broadcasts go along in-edges. */
    INWARD,
    /** An edge multiplies a message by its weight. */
    WEIGHTED,
    /** Vertices with odd ids vote to finish in superstep 0. */
    ODD_FINISH
  }

  public static Wave of(int senders, int hops, Option... options) {
    return new Wave(senders, hops, Set.of(options));
  }

  /** The vertex program. */
  public static class Program extends LongVertex {
    private final Parameter<Integer> senders = declare(Parameter.ofInt("senders"));
    private final Parameter<Integer> hops = declare(Parameter.ofInt("hops"));
    private final Parameter<Boolean> inward = declare(Parameter.ofBoolean("inward"));
    private final Parameter<Boolean> weighted = declare(Parameter.ofBoolean("weighted"));
    private final Parameter<Boolean> oddFinish = declare(Parameter.ofBoolean("finish"));

    @Override
    public LongCombiner combiner() {
      return LongCombiner.SUM;
    }

    @Override
    public @Nullable LongEdgeFunction edgeFunction() {
      return weighted.get() ? (message, weight) -> message * (long) weight : null;
    }

    @Override
    public void compute(LongMessages messages) {
      if (superstep() > 0) {
        setValue(hash(value(), messages.next(), superstep()));
      }
      if (superstep() < hops.get() && (superstep() > 0 || id() < senders.get())) {
        if (inward.get()) {
          sendToInNeighbors(wordOf(id(), superstep()));
        } else {
          sendToNeighbors(wordOf(id(), superstep()));
        }
      }
      if (oddFinish.get() && id() % 2 == 1) {
        voteToFinish();
      } else {
        voteToHalt();
      }
    }
  }

  /** Returns what a vertex broadcasts in a superstep. */
  public static long wordOf(long id, int superstep) {
    return (id + 1) * 1_000_003 + superstep;
  }

  private static long hash(long value, long message, int superstep) {
    return 31 * value + message * superstep;
  }

  Map<String, String> parameters() {
    return Map.of(
        "senders", "" + senders,
        "hops", "" + hops,
        "inward", "" + options.contains(Option.INWARD),
        "weighted", "" + options.contains(Option.WEIGHTED),
        "finish", "" + options.contains(Option.ODD_FINISH));
  }

  /** Returns, by id, the values that a sequential run ends with. */
  public long[] expectedOn(LocalGraph graph) {
    long[] values = new long[graph.vertices()];
    Set<Integer> sending = IntStream.range(0, senders).boxed().collect(Collectors.toSet());
    for (int superstep = 0; superstep < hops; superstep++) {
      Map<Integer, Long> messages = new HashMap<>();
      for (LocalGraph.Edge edge : graph.edges()) {
        int from = options.contains(Option.INWARD) ? edge.target() : edge.source();
        int to = options.contains(Option.INWARD) ? edge.source() : edge.target();
        if (sending.contains(from) && !(options.contains(Option.ODD_FINISH) && to % 2 == 1)) {
          int weight = options.contains(Option.WEIGHTED) ? edge.weight() : 1;
          messages.merge(to, wordOf(from, superstep) * weight, Long::sum);
        }
      }
      int next = superstep + 1;
      messages.forEach((id, sum) -> values[id] = hash(values[id], sum, next));
      sending = messages.keySet();
    }
    return values;
  }
}
