package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.Codec;
import io.cruet.api.Combiner;
import io.cruet.api.Parameter;
import io.cruet.api.Vertex;
import io.cruet.client.Job;
import io.cruet.client.TestGraph;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectsTest {
  record Pair(String name, List<Integer> numbers) {}

  static final class NoDefault {
    final int[] numbers;

    NoDefault(int... numbers) {
      this.numbers = numbers;
    }

    @Override
    public String toString() {
      return Arrays.toString(numbers);
    }
  }

  private static List<Object> samples() {
    Map<String, Integer> map = new HashMap<>(Map.of("a", 1));
    return List.of(
        new Pair("p", List.of(1, 2, 3)),
        new NoDefault(4, 5),
        Set.of(1),
        Map.of("k", List.of()),
        Map.entry("k", 1),
        Arrays.asList(1, 2),
        Stream.of(1, null).toList(),
        new ArrayList<>(List.of(1, 2)).subList(0, 1),
        List.of(1, 2, 3).subList(1, 3),
        map.keySet(),
        map.values(),
        Collections.unmodifiableList(new ArrayList<>(List.of(1))),
        Collections.unmodifiableSet(map.keySet()),
        Collections.unmodifiableMap(map),
        new PriorityQueue<>(List.of(1)),
        new ArrayDeque<>(List.of(1)),
        Optional.of("x"),
        new UUID(1, 2),
        BitSet.valueOf(new long[] {5}),
        EnumSet.of(TimeUnit.DAYS),
        new EnumMap<>(Map.of(TimeUnit.DAYS, 1)),
        Instant.EPOCH,
        new BigDecimal("1.50"),
        new AtomicLong(3),
        Collections.nCopies(3, 1),
        new AbstractMap.SimpleEntry<>(1, null),
        new LinkedList<>(List.of(1, 2)).subList(0, 1));
  }

  static class Echo extends Vertex<String, Object> {
    private final Parameter<Integer> sample = declare(Parameter.ofInt("sample"));

    @Override
    public void compute(Iterable<Object> messages) {
      if (superstep() == 0) {
        sendToNeighbors(samples().get(sample.get()));
      }
      messages.forEach(message -> setValue(message.toString()));
      voteToHalt();
    }
  }

  static IntStream indices() {
    return IntStream.range(0, samples().size());
  }

  @ParameterizedTest
  @MethodSource("indices")
  void ordinaryObjectsNeedNoRegistration(int sample) {
    try (TestGraph graph = TestGraph.directed("a b")) {
      assertThat(graph.values(Job.of(Echo.class).withParameter("sample", sample)))
          .containsEntry("b", samples().get(sample).toString());
    }
  }

  static class Fickle extends Vertex<List<Integer>, List<Integer>> {
    private final Parameter<Boolean> combines = declare(Parameter.ofBoolean("combines"));

    @Override
    public Combiner<List<Integer>> combiner() {
      return combines.get() ? (a, b) -> a : null;
    }

    @Override
    public void compute(Iterable<List<Integer>> messages) {
      if (superstep() == 0 && name().equals("a")) {
        List<Integer> message = new ArrayList<>(List.of(1));
        sendToNeighbors(message);
        sendTo(id(), message);
        message.add(2);
      }
      messages.forEach(
          message -> {
            message.add(3);
            setValue(message);
          });
      voteToHalt();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMessageIsACopyAtBothEnds(boolean combines) {
    try (TestGraph graph = TestGraph.directed("a b / a c")) {
      assertThat(graph.values(Job.of(Fickle.class).withParameter("combines", combines)).values())
          .containsOnly(List.of(1, 3));
    }
  }

  /** Each vertex sums a check of every message, of kinds that are shared, cached and copied. */
  static class Mixed extends Vertex<Long, Object> {
    record Note(String sender, int superstep) {}

    private static final int SUPERSTEPS = 5;

    static Object message(String sender, int superstep) {
      return switch ((Integer.parseInt(sender) + superstep) % 4) {
        case 0 -> new Note(sender, superstep);
        case 1 -> new Note(sender.repeat(20), superstep);
        case 2 -> new ArrayList<>(List.of(sender, superstep));
        default -> sender + "/" + superstep;
      };
    }

    @Override
    public void compute(Iterable<Object> messages) {
      long sum = superstep() == 0 ? 0 : Objects.requireNonNull(value());
      for (Object message : messages) {
        sum += message.toString().hashCode();
        if (message instanceof List<?> own) {
          own.clear();
        }
      }
      setValue(sum);
      if (superstep() < SUPERSTEPS) {
        sendToNeighbors(message(name(), superstep()));
      } else {
        voteToHalt();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void manyPagesOfMixedMessagesArriveInTheRightSuperstep(int partitions) {
    int size = 20_000;
    StringJoiner edges = new StringJoiner(" / ");
    Map<String, Object> expected = new HashMap<>();
    for (int target = 0; target < size; target++) {
      long sum = 0;
      for (int sender : new int[] {(target + 1) % size, (target + size / 2) % size}) {
        edges.add(sender + " " + target);
        for (int superstep = 0; superstep < Mixed.SUPERSTEPS; superstep++) {
          sum += Mixed.message(Integer.toString(sender), superstep).toString().hashCode();
        }
      }
      expected.put(Integer.toString(target), sum);
    }
    try (TestGraph graph = TestGraph.directed(edges.toString())) {
      assertThat(graph.values(Job.of(Mixed.class).withPartitions(partitions))).isEqualTo(expected);
    }
  }

  static class Paths extends Vertex<Object, Object> {
    private final Parameter<Boolean> lambda = declare(Parameter.ofBoolean("lambda").orElse(false));

    Paths() {
      declare(
          Codec.of(
              Path.class,
              (out, path) -> out.writeUTF(path.toString()),
              in -> Path.of(in.readUTF())));
    }

    @Override
    public void compute(Iterable<Object> messages) {
      if (superstep() == 0) {
        sendToNeighbors(lambda.get() ? (Runnable) this::voteToHalt : Path.of(name()));
      }
      messages.forEach(this::setValue);
      voteToHalt();
    }
  }

  @Test
  void aCodecCarriesWhatKryoCannotAndTheErrorSaysSo() {
    try (TestGraph graph = TestGraph.directed("a b")) {
      assertThat(graph.values(Job.of(Paths.class))).containsEntry("b", Path.of("a"));
      assertThatThrownBy(() -> graph.run(Job.of(Paths.class).withParameter("lambda", true)))
          .hasMessageContaining("declare a Codec");
    }
  }

  static class Route extends ArrayList<String> {
    double cost = 5;
  }

  static class Router extends Vertex<String, Route> {
    @Override
    public void compute(Iterable<Route> messages) {
      sendToNeighbors(new Route());
    }
  }

  @Test
  void fieldsThatKryoWouldDropAreRefused() {
    try (TestGraph graph = TestGraph.directed("a b")) {
      assertThatThrownBy(() -> graph.run(Job.of(Router.class)))
          .hasMessageContainingAll("would be lost", "Codec");
    }
  }
}
