package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.api.Combiner;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.EdgeFunction;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random programs get the same mail as from a sequential Pregel, however it is delivered. */
class MessageDeliveryTest {
  // What the programs below run, set by the one test that uses them.
  private static volatile RandomMessageProgram randomMessageProgram;
  private static volatile long[] idOfRank;

  private record Bound(
      List<LongConsumer> broadcasts,
      BiConsumer<Long, Long> direct,
      Runnable vote,
      Runnable lastVote)
      implements RandomMessageProgram.Actions {
    @Override
    public void send(int way, long message) {
      broadcasts.get(way).accept(message);
    }

    @Override
    public void sendTo(long rank, long message) {
      direct.accept(idOfRank[(int) rank], message);
    }

    @Override
    public void halt(boolean finish) {
      (finish ? lastVote : vote).run();
    }
  }

  private record Pulling(BooleanSupplier more, LongSupplier one) implements Iterator<Long> {
    @Override
    public boolean hasNext() {
      return more.getAsBoolean();
    }

    @Override
    public Long next() {
      return one.getAsLong();
    }
  }

  static class Ids extends LongVertex {
    @Override
    public void compute(LongMessages messages) {
      setValue(id());
      voteToHalt();
    }
  }

  static class OnLongs extends LongVertex {
    private final Bound actions =
        new Bound(
            List.of(this::sendToNeighbors, this::sendToInNeighbors, this::sendToAllNeighbors),
            this::sendTo,
            this::voteToHalt,
            this::voteToFinish);

    @Override
    public LongCombiner combiner() {
      return randomMessageProgram.combines() ? LongCombiner.SUM : null;
    }

    @Override
    public LongEdgeFunction edgeFunction() {
      return randomMessageProgram.usesEdges() ? randomMessageProgram::alongEdge : null;
    }

    @Override
    public void compute(LongMessages messages) {
      setValue(
          randomMessageProgram.run(
              nameOrder(),
              vertexCount(),
              superstep(),
              value(),
              new Pulling(messages::hasNext, messages::next),
              actions));
    }
  }

  static class OnDoubles extends DoubleVertex {
    private final Bound actions =
        new Bound(
            List.of(this::sendToNeighbors, this::sendToInNeighbors, this::sendToAllNeighbors),
            this::sendTo,
            this::voteToHalt,
            this::voteToFinish);

    @Override
    public DoubleCombiner combiner() {
      return randomMessageProgram.combines() ? DoubleCombiner.SUM : null;
    }

    @Override
    public DoubleEdgeFunction edgeFunction() {
      return randomMessageProgram.usesEdges()
          ? (message, weight) -> randomMessageProgram.alongEdge((long) message, weight)
          : null;
    }

    @Override
    public void compute(DoubleMessages messages) {
      setValue(
          randomMessageProgram.run(
              nameOrder(),
              vertexCount(),
              superstep(),
              (long) value(),
              new Pulling(messages::hasNext, () -> (long) messages.next()),
              actions));
    }
  }

  static class OnObjects extends Vertex<Long, Long> {
    private final Bound actions =
        new Bound(
            List.of(this::sendToNeighbors, this::sendToInNeighbors, this::sendToAllNeighbors),
            this::sendTo,
            this::voteToHalt,
            this::voteToFinish);

    @Override
    public Combiner<Long> combiner() {
      return randomMessageProgram.combines() ? Long::sum : null;
    }

    @Override
    public EdgeFunction<Long> edgeFunction() {
      return randomMessageProgram.usesEdges() ? randomMessageProgram::alongEdge : null;
    }

    @Override
    public void compute(Iterable<Long> messages) {
      setValue(
          randomMessageProgram.run(
              nameOrder(),
              vertexCount(),
              superstep(),
              value() == null ? 0 : value(),
              messages.iterator(),
              actions));
    }
  }

  @Property(seed = "5")
  void pushAndPullDeliverWhatASequentialPregelDoes(@ForAll long seed) {
    Random random = new Random(RandomMessageProgram.mix(seed));
    RandomGraph sample = RandomGraph.of(random);
    randomMessageProgram =
        new RandomMessageProgram(seed, random.nextBoolean(), random.nextBoolean());
    Map<String, Long> expected = randomMessageProgram.runSequentially(sample);
    Class<? extends VertexProgram> program =
        List.of(OnLongs.class, OnDoubles.class, OnObjects.class).get(random.nextInt(3));
    for (Job.Delivery delivery : Job.Delivery.values()) {
      EngineFixture.withRandom(
          random,
          1 + random.nextInt(7),
          delivery,
          fixture -> {
            Graph graph = sample.loadInto(fixture);
            idOfRank =
                EngineFixture.values(fixture.run(Job.of(Ids.class), graph)).values().stream()
                    .mapToLong(id -> (Long) id)
                    .toArray();
            assertThat(fixture.run(Job.of(program), graph))
                .as("%s as %s with %s", randomMessageProgram, program, fixture)
                .hasSize(expected.size())
                .allMatch(row -> row.longValue() == expected.get(row.name()));
          });
    }
  }
}
