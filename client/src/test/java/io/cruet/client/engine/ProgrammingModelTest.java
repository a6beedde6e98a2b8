package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.Aggregator;
import io.cruet.api.Column;
import io.cruet.api.Combiner;
import io.cruet.api.DoubleEdgeField;
import io.cruet.api.Global;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import io.cruet.api.LongField;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.Neighbors;
import io.cruet.api.Parameter;
import io.cruet.api.PartitionView;
import io.cruet.api.Vertex;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.client.support.RandomModelProgram;
import io.cruet.client.support.ReferencePregel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.alg.util.UnionFind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random programs with mail, aggregators, a master, fields, levels and changes, against a
 * sequential Pregel.
 */
public class ProgrammingModelTest {
  public static class Plotted extends LongVertex {
    private final Parameter<Long> seed = declare(Parameter.ofLong("seed"));
    private final LongAggregator sum = declare(LongAggregator.sum("sum"));
    private final Aggregator<Set<String>> words =
        declare(
            Aggregator.<Set<String>>of(
                    "words",
                    TreeSet::new,
                    (a, b) -> {
                      a.addAll(b);
                      return a;
                    })
                .persistent());
    private final Global<Long> global = declare(Global.of("global", 0L));
    private final LongField shared = declare(LongField.startingAt(0).shared());
    private final DoubleEdgeField notes = declare(DoubleEdgeField.startingAt(0));
    private final Neighbors far = declare(Neighbors.create());

    @Override
    public LongEdgeFunction edgeFunction() {
      return (message, weight) -> message + (long) weight;
    }

    @Override
    public void initialize() {
      setValue(new RandomModelProgram(seed.get()).first(name()));
      shared.set(value());
    }

    @Override
    public void compute(LongMessages messages) {
      List<Long> mail = new ArrayList<>();
      while (messages.hasNext()) {
        mail.add(messages.next());
      }
      setValue(new RandomModelProgram(seed.get()).compute(new At(), value(), mail));
    }

    @Override
    public void betweenSupersteps(Master master) {
      global.set(sum.get() + words.get().size());
      int verdict =
          new RandomModelProgram(seed.get()).verdict(superstep(), sum.get(), master.isQuiet());
      if (verdict == 1) {
        master.nextPhase();
      } else if (verdict == 2) {
        master.halt();
      }
    }

    @Override
    public List<Column> columns() {
      return List.of(
          Column.ofLong("value", this::value),
          Column.ofVertex("self", this::id),
          Column.ofObject("name", this::name));
    }

    private final class At implements RandomModelProgram.Stage {
      @Override
      public String name() {
        return Plotted.this.name();
      }

      @Override
      public List<Long> surroundings() {
        return List.of(
            (long) superstep(),
            (long) phase(),
            level(),
            vertexCount(),
            edgeCount(),
            sum.get(),
            (long) words.get().hashCode(),
            global.get());
      }

      @Override
      public int superstep() {
        return Plotted.this.superstep();
      }

      @Override
      public boolean exists(String name) {
        return idOf(name) >= 0;
      }

      @Override
      public List<RandomModelProgram.Link> out() {
        return IntStream.range(0, outDegree())
            .mapToObj(
                edge ->
                    new RandomModelProgram.Link(
                        nameOf(outNeighbor(edge)), outWeight(edge), notes.get(edge)))
            .toList();
      }

      @Override
      public List<RandomModelProgram.Link> in() {
        return IntStream.range(0, inDegree())
            .mapToObj(
                edge -> new RandomModelProgram.Link(nameOf(inNeighbor(edge)), inWeight(edge), 0))
            .toList();
      }

      @Override
      public List<RandomModelProgram.Link> outOf(String name) {
        List<RandomModelProgram.Link> links = new ArrayList<>();
        for (far.outOf(idOf(name)); far.next(); far.skipTo(far.id())) {
          links.add(new RandomModelProgram.Link(nameOf(far.id()), far.weight(), 0));
        }
        return links;
      }

      @Override
      public long sharedAt(String name) {
        return shared.getAt(idOf(name));
      }

      @Override
      public void share(long value) {
        shared.set(value);
      }

      @Override
      public void noteEdges(long value) {
        IntStream.range(0, outDegree())
            .forEach(edge -> notes.set(edge, notes.get(edge) + value + outWeight(edge)));
      }

      @Override
      public void aggregate(long value, String word) {
        sum.add(value);
        words.add(Set.of(word));
      }

      @Override
      public void broadcast(boolean backwards, long message) {
        if (backwards) {
          sendToInNeighbors(message);
        } else {
          sendToNeighbors(message);
        }
      }

      @Override
      public void send(String to, long message) {
        sendTo(idOf(to), message);
      }

      @Override
      public void change(int kind, String source, String target, double weight) {
        switch (kind) {
          case ReferencePregel.REMOVE_EDGES -> removeEdges(idOf(source), idOf(target));
          case ReferencePregel.REMOVE_VERTEX -> removeVertex(idOf(target));
          case ReferencePregel.ADD_VERTEX -> addVertex(target);
          case ReferencePregel.ADD_EDGE -> addEdge(idOf(source), idOf(target), weight);
          default -> addEdge(source, target, weight);
        }
      }

      @Override
      public void wakeAt(long level) {
        wakeAtLevel(level);
      }

      @Override
      public void halt() {
        voteToHalt();
      }
    }
  }

  public static class ListEdges extends Vertex<String, String> {
    @Override
    public void compute(Iterable<String> messages) {
      setValue(
          IntStream.range(0, outDegree())
              .mapToObj(edge -> nameOf(outNeighbor(edge)) + ":" + outWeight(edge))
              .sorted()
              .toList()
              .toString());
      voteToHalt();
    }
  }

  @Property(seed = "8")
  void randomProgramsEndAsInASequentialPregelAndLeaveTheStoredGraphAlone(@ForAll long seed) {
    Random random = new Random(RandomMessageProgram.mix(seed));
    RandomGraph sample =
        RandomGraph.of(random, 1 + random.nextInt(random.nextInt(8) == 0 ? 5000 : 200), "v");
    ReferencePregel plain = new ReferencePregel(new RandomModelProgram(seed), sample);
    Map<String, Object> before = plain.edges();
    Map<String, Object> expected = plain.run();
    for (Job.Delivery delivery : List.of(Job.Delivery.PUSH, Job.Delivery.PULL)) {
      EngineFixture.withRandom(
          random,
          1 + random.nextInt(5),
          delivery,
          fixture -> {
            Graph graph = sample.loadInto(fixture);
            Result result = fixture.run(Job.of(Plotted.class).withParameter("seed", seed), graph);
            assertThat(EngineFixture.values(result)).isEqualTo(expected);
            assertThat(result)
                .allMatch(
                    row ->
                        row.name().equals(row.value("self"))
                            && row.name().equals(row.value("name")));
            if (!expected.isEmpty()) {
              assertThat(EngineFixture.values(fixture.run(Job.of(ListEdges.class), result.graph())))
                  .isEqualTo(plain.edges());
            }
            assertThat(EngineFixture.values(fixture.run(Job.of(ListEdges.class), graph)))
                .isEqualTo(before);
          });
    }
  }

  /** Grows a binary tree, and then has every vertex write to the root. */
  static class Tree extends Vertex<String, Long> {
    private final LongField born = declare(LongField.startingAt(-1));

    @Override
    public Combiner<Long> combiner() {
      return Long::sum;
    }

    @Override
    public void initialize() {
      born.set(superstep());
    }

    @Override
    public void compute(Iterable<Long> messages) {
      long number = Long.parseLong(name());
      if (value() == null && number < 1 << 13) {
        addEdge(name(), "" + 2 * number, 1);
        addEdge(name(), "" + (2 * number + 1), 1);
      }
      if (value() == null && number > 1) {
        sendTo(idOf("" + number / 2), born.get());
      }
      setValue("born " + born.get());
      messages.forEach(sum -> setValue(value() + ", told " + sum));
      voteToHalt();
    }
  }

  @Test
  void aJobCanGrowItsGraphManyTimesOver() {
    try (EngineFixture fixture = new EngineFixture(2, 2, 3, Job.Delivery.AUTO, false)) {
      Result result = fixture.run(Job.of(Tree.class), "1 1");
      assertThat(result.graph().info().vertices()).isEqualTo((1 << 14) - 1);
      assertThat(Stream.of("1", "8191", "8192").map(name -> result.row(name).value()))
          .containsExactly("born 0, told 2", "born 12, told 26", "born 13");
    }
  }

  static class Vanish extends LongVertex {
    @Override
    public void compute(LongMessages messages) {
      removeVertex(id());
    }
  }

  @Test
  void aJobCanRemoveEverything(@TempDir Path folder) {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Result result = fixture.run(Job.of(Vanish.class), "a b / b c");
      assertThat(result).isEmpty();
      for (String extension : List.of("txt", "mtx", "graphml")) {
        result.graph().write(folder.resolve("g." + extension));
      }
      assertThatThrownBy(() -> fixture.run(Job.of(Vanish.class), result.graph()))
          .hasMessage("the graph has no vertices");
    }
  }

  /**
   * Spreads the least id with union-find inside each partition, so that only cut edges cost
   * supersteps.
   */
  public static class LocalUnion extends LongVertex {
    @Override
    public LongCombiner combiner() {
      return LongCombiner.MIN;
    }

    @Override
    public void beforeSuperstep(PartitionView partition) {
      if (superstep() == 0) {
        partition.forEachVertex(
            () -> {
              setValue(id());
              voteToHalt();
            });
      }
    }

    @Override
    public void compute(LongMessages messages) {
      long offer = messages.next();
      if (offer < value()) {
        setValue(offer);
        sendToAllNeighbors(offer);
      }
      voteToHalt();
    }

    @Override
    public void afterSuperstep(PartitionView partition) {
      var sets =
          new UnionFind<Long>(
              LongStream.range(partition.start(), partition.end())
                  .boxed()
                  .collect(Collectors.toSet()));
      partition.forEachVertex(
          () ->
              IntStream.range(0, outDegree())
                  .mapToLong(this::outNeighbor)
                  .filter(partition::contains)
                  .forEach(far -> sets.union(id(), far)));
      Map<Long, Long> least = new HashMap<>();
      partition.forEachVertex(() -> least.merge(sets.find(id()), value(), Math::min));
      partition.forEachVertex(
          () -> {
            if (superstep() == 0 || least.get(sets.find(id())) < value()) {
              setValue(least.get(sets.find(id())));
              sendToAllNeighbors(value());
            }
          });
    }
  }

  @Test
  void hooksLetAPartitionDoItsWorkAtOnce() {
    try (EngineFixture fixture = new EngineFixture(2, 2, 3, Job.Delivery.AUTO, true)) {
      Result result =
          fixture.run(
              Job.of(LocalUnion.class),
              IntStream.range(0, 900)
                  .mapToObj(i -> i + " " + (i + 1))
                  .collect(Collectors.joining("\n")));
      assertThat(result).isNotEmpty().allMatch(row -> row.longValue() == 0);
      assertThat(result.stats().supersteps()).isLessThan(6);
    }
  }
}
