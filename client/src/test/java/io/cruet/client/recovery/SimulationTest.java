package io.cruet.client.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.Global;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.ObjectField;
import io.cruet.api.Vertex;
import io.cruet.apps.Betweenness;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.StrongComponents;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobSpecs;
import io.cruet.client.Result;
import io.cruet.client.engine.ProgrammingModelTest;
import io.cruet.client.internal.result.ResultTable;
import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.client.internal.session.LoadedGraph;
import io.cruet.client.support.LatticeGraphs;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.master.internal.JobDriver;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded schedules of crashes, pauses and delays, against the same job run undisturbed. */
class SimulationTest {
  private static final int SCHEDULES = Integer.getInteger("cruet.schedules", 2000);
  private static final int SCHEDULES_A_JOB = 20;

  private final ClockCache cache = ClockCache.copying(1 << 24, 1 << 12);
  private final Cruet cruet =
      new EmbeddedSession(Store.local(1 << 28), cache, 1, 1, JobSpecs.ACCESS);
  private final ProtocolCodec codec = new ProtocolCodec();
  private final Set<String> struck = new TreeSet<>();

  @AfterEach
  void close() {
    cruet.close();
  }

  /** Keeps objects in its values and fields, and state in the master's plain fields. */
  static class Diarist extends Vertex<String, String> {
    private final ObjectField<List<String>> heard =
        declare(ObjectField.<List<String>>startingAt(ArrayList::new));
    private final Global<String> news = declare(Global.of("news", ""));
    private final List<Long> counts = new ArrayList<>();

    @Override
    public void compute(Iterable<String> mail) {
      mail.forEach(heard.get()::add);
      setValue(
          Integer.toHexString(
              (value() + news.get() + new TreeSet<>(heard.get()) + heard.get().size()).hashCode()));
      if (superstep() < 8 && value().hashCode() % 3 == 0) {
        sendToNeighbors(value());
      }
      voteToHalt();
    }

    @Override
    public void betweenSupersteps(Master master) {
      counts.add(master.messagesSent());
      news.set(counts.toString());
    }
  }

  /** Keeps every edge busy for long enough that boundaries shift, with mail on its way. */
  static class Mixer extends LongVertex {
    @Override
    public LongCombiner combiner() {
      return LongCombiner.SUM;
    }

    @Override
    public void compute(LongMessages messages) {
      setValue(
          RandomMessageProgram.mix(value() + id() + (messages.hasNext() ? messages.next() : 0)));
      if (superstep() < 12) {
        sendToAllNeighbors(value());
        sendTo(Math.floorMod(value(), vertexCount()), value());
      }
      voteToHalt();
    }
  }

  private static Job jobOf(int number, String source) {
    return switch (number % 10) {
      case 0 -> Job.of(Diarist.class);
      case 1 -> Job.of(StrongComponents.class).withIterations(12);
      case 2 -> Job.of(ShortestPaths.class).withSource(source).withIterations(12);
      case 3 -> Job.of(ProgrammingModelTest.LocalUnion.class).withPartitions(3);
      case 4 -> Job.of(LabelPropagation.class).withIterations(4);
      case 5 ->
          Job.of(ProgrammingModelTest.Plotted.class)
              .withParameter("seed", number)
              .withPartitions(4);
      case 6 ->
          number % 20 == 6
              ? Job.of(ShortestPaths.class).withSource(source).withPartitions(2)
              : Job.of(Betweenness.class).withSource(source);
      case 7 ->
          Job.of(Mixer.class)
              .withPartitioner(
                  Job.Partitioner.values()[number % 20 == 7 ? 0 : 1 + number / 20 % 5]);
      default -> Job.of(ProgrammingModelTest.Plotted.class).withParameter("seed", number);
    };
  }

  private void simulate(int schedules, InjectedBug bug) throws Exception {
    for (int number = 0; number < schedules / SCHEDULES_A_JOB; number++) {
      Random random = new Random(RandomMessageProgram.mix(number));
      // Local rounds leave alarms at a barrier only on a long path.
      RandomGraph sample =
          number % 20 == 6
              ? LatticeGraphs.of(1, 2000, number)
              : RandomGraph.of(random, 2 + random.nextInt(150), "v");
      Job job =
          jobOf(number, sample.names().get(0))
              .withDelivery(Job.Delivery.values()[number % 20 == 6 ? 0 : number % 3]);
      try (Graph graph = sample.loadInto(cruet);
          Result calm = cruet.run(job, graph)) {
        List<String> expected = new ArrayList<>();
        calm.forEach(row -> expected.add(textOf(row, calm.columns())));
        StoredGraph stored = ((LoadedGraph) graph).stored();
        for (int seed = number * SCHEDULES_A_JOB; seed < (number + 1) * SCHEDULES_A_JOB; seed++) {
          ClusterSimulation simulation =
              new ClusterSimulation(seed, JobSpecs.of(job), stored, bug, codec);
          try {
            JobDriver.Finished finished = simulation.run();
            assertThat(rowsOf(finished, job, stored, simulation.namespace())).isEqualTo(expected);
            assertThat(finished.metrics().supersteps()).isEqualTo(calm.stats().supersteps());
            assertThat(finished.metrics().messages()).isEqualTo(calm.stats().messages());
          } catch (ExecutionException | RuntimeException | AssertionError e) {
            throw new AssertionError("schedule " + seed + " went wrong", e);
          }
          struck.addAll(simulation.struck);
        }
      }
    }
  }

  private static String textOf(Result.Row row, List<String> columns) {
    return row.name() + columns.stream().map(row::value).toList();
  }

  private List<String> rowsOf(
      JobDriver.Finished finished, Job job, StoredGraph given, Namespace namespace) {
    try (StoredGraph changed = finished.changed() ? new StoredGraph(namespace, cache, 1) : null;
        ResultTable table =
            new ResultTable(
                finished, job.program(), changed == null ? given : changed, namespace, cache);
        ResultTable.Reader reader = table.reader()) {
      return IntStream.range(0, table.graph().vertexCount())
          .mapToObj(rank -> textOf(reader.row(reader.names().idAt(rank)), table.headings()))
          .toList();
    }
  }

  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void everyScheduleEndsWithTheUndisturbedResult() throws Exception {
    simulate(SCHEDULES, InjectedBug.NONE);
    assertThat(struck)
        .as("each fault, in planning, in a shift and in each kind of step")
        .hasSize(Fault.values().length * (2 + Step.Kind.values().length));
  }

  @ParameterizedTest
  @EnumSource(names = {"WORKERS_UNFENCED", "MASTERS_UNFENCED"})
  void aBrokenFenceIsCaught(InjectedBug bug) {
    assertThatThrownBy(() -> simulate(SCHEDULES, bug)).hasMessageContaining("went wrong");
  }
}
