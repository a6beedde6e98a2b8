package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.api.Column;
import io.cruet.api.Declaration;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import io.cruet.api.LongField;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import io.cruet.api.Priority;
import io.cruet.api.VertexProgram;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.client.support.UniformGraphs;
import io.cruet.protocol.internal.WorkCounters.Counter;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program's result is the same whether or not its {@link Priority} is followed. */
class PriorityTest {
  private static final int PHASES = 2;

  /** How a cost is turned into a bucket's number. */
  enum Buckets {
    NARROW,
    NEGATIVE,
    HUGE,
    REVERSED,
    EXTREME;

    long of(double cost) {
      return switch (this) {
        case NARROW -> (long) cost;
        case NEGATIVE -> (long) cost / 16 - 5;
        case HUGE -> (long) (cost * 1e17);
        case REVERSED -> (long) -cost;
        case EXTREME -> (long) cost % 2 == 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
      };
    }
  }

  /** The calls that differ between a program of longs and one of doubles. */
  private record Actions(
      LongConsumer setValue,
      LongConsumer sendOut,
      LongConsumer sendIn,
      BiConsumer<Long, Long> sendTo) {}

  /**
   * Finds each vertex's least cost from some sources, which differ in each phase. To maximize, it
   * negates the costs. Vertices pass a cost on in different ways, which depend on their ids.
   */
  private static final class Search {
    private static final long UNREACHED = 1L << 40;

    final Parameter<Boolean> maximizes = Parameter.ofBoolean("maximizes");
    final Parameter<String> buckets = Parameter.ofString("buckets");
    final LongField started = LongField.startingAt(-1);
    final LongField awake = LongField.startingAt(0);
    final LongField history = LongField.startingAt(0);
    final Priority priority =
        Priority.of(message -> Buckets.valueOf(buckets.get()).of(Math.abs(message)));

    private final VertexProgram vertex;
    private final Actions actions;

    Search(VertexProgram vertex, Actions actions) {
      this.vertex = vertex;
      this.actions = actions;
    }

    List<Declaration> declarations() {
      return List.of(maximizes, buckets, started, awake, history, priority);
    }

    long signed(long cost) {
      return maximizes.get() ? -cost : cost;
    }

    void compute(long value, boolean hasMessage, long message) {
      boolean wasAwake = awake.get() == 1;
      awake.set(0);
      if (started.get() != vertex.phase()) {
        started.set(vertex.phase());
        history.set(31 * history.get() + value);
        boolean source = vertex.id() % 1000 == vertex.phase();
        actions.setValue().accept(signed(source ? 1 : UNREACHED));
        if (source) {
          passOn(signed(1));
        }
      } else if (hasMessage && Math.abs(message) < Math.abs(value)) {
        actions.setValue().accept(message);
        if (vertex.id() % 97 == 0 && !wasAwake) {
          awake.set(1);
          return;
        }
        passOn(message);
      } else if (wasAwake) {
        passOn(value);
      } else if (!hasMessage) {
        throw new IllegalStateException("it has voted to halt, and yet runs with no message");
      }
      vertex.voteToHalt();
    }

    private void passOn(long value) {
      if (vertex.id() % 31 == 0) {
        actions.sendOut().accept(value + signed(5)); // The better broadcast is then the second.
      }
      actions.sendOut().accept(value);
      if (vertex.id() % 3 == 0) {
        actions.sendIn().accept(value);
      }
      if (vertex.id() % 41 == 0) {
        actions.sendTo().accept((7 * vertex.id() + 1) % vertex.vertexCount(), value + signed(9));
      }
    }

    void betweenSupersteps(Master master) {
      if (master.isQuiet() && vertex.phase() + 1 < PHASES) {
        master.nextPhase();
      }
    }
  }

  static class OnLongs extends LongVertex {
    private final Search search =
        new Search(
            this,
            new Actions(
                this::setValue, this::sendToNeighbors, this::sendToInNeighbors, this::sendTo));

    OnLongs() {
      search.declarations().forEach(this::declare);
    }

    @Override
    public boolean isMonotone() {
      return true;
    }

    @Override
    public LongCombiner combiner() {
      return search.maximizes.get() ? LongCombiner.MAX : LongCombiner.MIN;
    }

    @Override
    public LongEdgeFunction edgeFunction() {
      return (message, weight) -> message + search.signed((long) weight);
    }

    @Override
    public void compute(LongMessages messages) {
      boolean any = messages.hasNext();
      search.compute(value(), any, any ? messages.next() : 0);
    }

    @Override
    public void betweenSupersteps(Master master) {
      search.betweenSupersteps(master);
    }

    @Override
    public List<Column> columns() {
      return List.of(Column.ofLong("hash", () -> 31 * search.history.get() + value()));
    }
  }

  static class OnDoubles extends DoubleVertex {
    private final Search search =
        new Search(
            this,
            new Actions(
                value -> setValue((double) value),
                message -> sendToNeighbors((double) message),
                message -> sendToInNeighbors((double) message),
                (id, message) -> sendTo(id, message.doubleValue())));

    OnDoubles() {
      search.declarations().forEach(this::declare);
    }

    @Override
    public boolean isMonotone() {
      return true;
    }

    @Override
    public DoubleCombiner combiner() {
      return search.maximizes.get() ? DoubleCombiner.MAX : DoubleCombiner.MIN;
    }

    @Override
    public DoubleEdgeFunction edgeFunction() {
      return (message, weight) -> message + (double) search.signed((long) weight);
    }

    @Override
    public void compute(DoubleMessages messages) {
      boolean any = messages.hasNext();
      search.compute((long) value(), any, any ? (long) messages.next() : 0);
    }

    @Override
    public void betweenSupersteps(Master master) {
      search.betweenSupersteps(master);
    }

    @Override
    public List<Column> columns() {
      return List.of(Column.ofLong("hash", () -> 31 * search.history.get() + (long) value()));
    }
  }

  /** Vertex b stays awake after its first message, and halts after the better one from c. */
  static class ChangesItsVote extends LongVertex {
    private final LongField runs = declare(LongField.startingAt(0));

    ChangesItsVote() {
      declare(Priority.of(message -> (long) -message));
    }

    @Override
    public boolean isMonotone() {
      return true;
    }

    @Override
    public LongCombiner combiner() {
      return LongCombiner.MIN;
    }

    @Override
    public LongEdgeFunction edgeFunction() {
      return (message, weight) -> message + (long) weight;
    }

    @Override
    public void compute(LongMessages messages) {
      runs.set(runs.get() + 1);
      if (superstep() == 0) {
        setValue(name().equals("a") ? 0 : 100);
      } else if (messages.hasNext()) {
        setValue(Math.min(value(), messages.next()));
      }
      if (value() < 100) {
        sendToNeighbors(value());
      }
      if (value() != 9 || runs.get() > 2) {
        voteToHalt();
      }
    }

    @Override
    public List<Column> columns() {
      return List.of(Column.ofLong("runs", runs::get));
    }
  }

  @Test
  void theLastVoteCountsWhenAVertexRunsTwiceBetweenBarriers() {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Result result = fixture.run(Job.of(ChangesItsVote.class), "a b 9 / a c 1 / c b 1");
      assertThat(EngineFixture.count(result, Counter.LOCAL_ROUNDS)).isPositive();
      assertThat(result.row("b").longValue()).isEqualTo(3);
    }
  }

  static Stream<Object[]> engines() {
    return IntStream.range(0, 12).mapToObj(i -> new Object[] {1 + i % 4, 1 + i / 4});
  }

  @ParameterizedTest
  @MethodSource("engines")
  void followingAPriorityLeavesTheResultAlone(int threads, int partitions) {
    Random random = new Random(RandomMessageProgram.mix(10L * threads + partitions));
    RandomGraph sample =
        UniformGraphs.forFourShards(random, threads + partitions != 5, () -> random.nextInt(60));
    try (EngineFixture fixture =
        new EngineFixture(
            threads, 1 + random.nextInt(partitions), partitions, Job.Delivery.AUTO, false)) {
      Graph graph = sample.loadInto(fixture);
      int turn = threads + 4 * partitions;
      for (Job program : List.of(Job.of(OnLongs.class), Job.of(OnDoubles.class))) {
        Buckets buckets = Buckets.values()[turn++ % Buckets.values().length];
        Job job =
            program
                .withParameter("maximizes", random.nextBoolean())
                .withParameter("buckets", buckets.name());
        Result plain = fixture.run(job.withTechnique(Job.Technique.LOCAL_ROUNDS, false), graph);
        Result ordered = fixture.run(job.withTechnique(Job.Technique.LOCAL_ROUNDS, true), graph);
        assertThat(EngineFixture.count(ordered, Counter.LOCAL_ROUNDS)).isPositive();
        assertThat(EngineFixture.values(ordered))
            .as("%s with %s buckets", program.program().getSimpleName(), buckets)
            .isEqualTo(EngineFixture.values(plain));
      }
    }
  }
}
