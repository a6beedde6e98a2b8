package io.cruet.client.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.api.Global;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.ObjectField;
import io.cruet.api.Vertex;
import io.cruet.apps.Betweenness;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.StrongComponents;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobSpecs;
import io.cruet.client.Result;
import io.cruet.client.engine.ProgrammingModelTest;
import io.cruet.client.engine.TechniquesTest.SmallestLabel;
import io.cruet.client.internal.result.ResultTable;
import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.client.internal.session.LoadedGraph;
import io.cruet.client.support.JobVariant;
import io.cruet.client.support.LatticeGraphs;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.barrier.JobMetrics;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import io.cruet.store.StoreException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs jobs through seeded schedules of crashes, pauses and delays, and compares each with the same
 * job run undisturbed. Layouts, techniques and partitioners vary too.
 */
class SimulationTest {
  private static final int SCHEDULES = Integer.getInteger("cruet.schedules", 2000);
  private static final int SCHEDULES_A_JOB = 20;
  private static final int SCHEDULES_A_VARIANT = 5;

  private final ClockCache cache = ClockCache.copying(1 << 24, 1 << 12);
  private final Cruet cruet =
      new EmbeddedSession(Store.local(1 << 28), cache, 1, 1, JobSpecs.ACCESS);
  private final ProtocolCodec codec = new ProtocolCodec();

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
      case 8 ->
          switch (number % 40) {
            case 8 -> Job.of(SmallestLabel.class).withTechnique(Job.Technique.START_LATE, true);
            case 18 -> Job.of(BreadthFirstSearch.class).withSource(source);
            case 28 -> Job.of(SmallestLabel.class);
            default -> Job.of(ProgrammingModelTest.Plotted.class).withParameter("seed", number);
          };
      default -> Job.of(ProgrammingModelTest.Plotted.class).withParameter("seed", number);
    };
  }

  /** What a job ends with. Recovery must change none of it. */
  private record Answer(List<String> rows, int supersteps, long messages) {}

  /** One job on one graph, with the seed of its faults and the answer that it should give. */
  private final class Schedule {
    final int seed;
    final Job job;
    final JobVariant variant;
    final StoredGraph graph;
    final Answer expected;

    Schedule(int seed, Job job, JobVariant variant, Graph graph, Answer expected) {
      this.seed = seed;
      this.job = variant.applyTo(job);
      this.variant = variant;
      this.graph = ((LoadedGraph) graph).stored();
      this.expected = expected;
    }

    ClusterSimulation simulation(InjectedBug bug) {
      return new ClusterSimulation(seed, JobSpecs.of(job), graph, bug, codec);
    }

    Answer answerOf(JobDriver.Finished finished, ClusterSimulation simulation) {
      return new Answer(
          rowsOf(finished, job, graph, simulation.namespace()),
          finished.metrics().supersteps(),
          finished.metrics().messages());
    }

    /** Runs it with every guard in place, and checks the answer. */
    JobMetrics check(ClusterSimulation simulation) {
      try {
        JobDriver.Finished finished = simulation.run();
        Answer found = answerOf(finished, simulation);
        assertThat(found.rows()).isEqualTo(expected.rows());
        // How many supersteps local rounds save depends on where the partitions end.
        if (!job.program().equals(SmallestLabel.class)) {
          assertThat(found).isEqualTo(expected);
        }
        assertThat(unfencedActions(simulation)).as("what got past a fence").isZero();
        return finished.metrics();
      } catch (Exception | AssertionError e) {
        throw new AssertionError(this + " went wrong", e);
      }
    }

    @Override
    public String toString() {
      return "schedule " + seed + " of " + job.program().getSimpleName() + " with " + variant;
    }
  }

  /** Offers the schedules in order until one is accepted, and returns whether any was. */
  private boolean anySchedule(Predicate<Schedule> accepts) {
    for (int number = 0; number < SCHEDULES / SCHEDULES_A_JOB; number++) {
      Random random = new Random(RandomMessageProgram.mix(number));
      // Local rounds leave vertices waiting for a level at a barrier only on a long path.
      boolean path = number % 20 == 6;
      RandomGraph sample =
          path
              ? LatticeGraphs.of(1, 2000, number)
              : RandomGraph.of(random, 2 + random.nextInt(150), "v");
      Job job = jobOf(number, sample.names().get(0));
      Job.Delivery delivery = Job.Delivery.values()[path ? 0 : number % 3];
      try (Graph graph = sample.loadInto(cruet)) {
        List<String> rows = undisturbed(job, graph).rows();
        for (int first = 0; first < SCHEDULES_A_JOB; first += SCHEDULES_A_VARIANT) {
          JobVariant variant =
              first == 0 ? JobVariant.of(delivery) : JobVariant.random(random, delivery);
          Answer expected = undisturbed(variant.applyTo(job), graph);
          assertThat(expected.rows()).as("job %d with %s", number, variant).isEqualTo(rows);
          int seed = number * SCHEDULES_A_JOB + first;
          if (IntStream.range(seed, seed + SCHEDULES_A_VARIANT)
              .anyMatch(each -> accepts.test(new Schedule(each, job, variant, graph, expected)))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private Answer undisturbed(Job job, Graph graph) {
    try (Result result = cruet.run(job, graph)) {
      List<String> rows = new ArrayList<>();
      result.forEach(row -> rows.add(textOf(row, result.columns())));
      return new Answer(rows, result.stats().supersteps(), result.stats().messages());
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
  void everyScheduleEndsWithTheUndisturbedResult() {
    Set<String> struck = new TreeSet<>();
    Set<Job.Layout> layouts = EnumSet.noneOf(Job.Layout.class);
    WorkCounters work = new WorkCounters();
    anySchedule(
        schedule -> {
          ClusterSimulation simulation = schedule.simulation(InjectedBug.NONE);
          JobMetrics metrics = schedule.check(simulation);
          struck.addAll(simulation.struck);
          if (metrics.recoveries() > 0) {
            layouts.add(schedule.variant.layout());
            work.add(metrics.counters());
          }
          return false;
        });
    assertThat(struck)
        .as("each fault, in planning, in a shift and in each kind of step")
        .hasSize(Fault.values().length * (2 + Step.Kind.values().length));
    assertThat(layouts).as("layouts of jobs that recovered").contains(Job.Layout.values());
    for (Counter counter :
        List.of(
            Counter.PUSHED_STEPS,
            Counter.PULLED_STEPS,
            Counter.INDEXED_STEPS,
            Counter.LOCAL_ROUNDS,
            Counter.PULLS_SKIPPED,
            Counter.MAIL_HELD,
            Counter.WORDS_UNCHANGED)) {
      assertThat(work.get(counter)).as("%s in jobs that recovered", counter).isPositive();
    }
  }

  /** How a schedule can end when a fence is missing. */
  enum Harm {
    NONE,
    WRONG_ANSWER,

    /**
     * Two masters have given out the same work, so a region is made twice or freed while in use.
     */
    REGION_CONFLICT,
    OTHER_FAILURE
  }

  /**
   * Without each fence, some schedule must suffer the very harm that the fence is there to prevent,
   * and with the fence that schedule must end well. Any other failure does not count.
   */
  @ParameterizedTest
  @CsvSource({"WORKERS_UNFENCED, WRONG_ANSWER", "MASTERS_UNFENCED, REGION_CONFLICT"})
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void aBrokenFenceIsCaught(InjectedBug bug, Harm expected) {
    assertThat(anySchedule(schedule -> harmIn(schedule, bug) == expected))
        .as("some schedule ends in %s", expected)
        .isTrue();
  }

  private static Harm harmIn(Schedule schedule, InjectedBug bug) {
    ClusterSimulation simulation = schedule.simulation(bug);
    Harm harm;
    try {
      List<String> rows = schedule.answerOf(simulation.run(), simulation).rows();
      harm = rows.equals(schedule.expected.rows()) ? Harm.NONE : Harm.WRONG_ANSWER;
    } catch (Exception e) {
      if (unfencedActions(simulation) == 0) {
        throw new AssertionError(schedule + " failed, but not for lack of a fence", e);
      }
      harm = isRegionConflict(e.getCause()) ? Harm.REGION_CONFLICT : Harm.OTHER_FAILURE;
    }
    if (harm != Harm.NONE) {
      assertThat(unfencedActions(simulation))
          .as("what got past the fence in %s", schedule)
          .isPositive();
      schedule.check(schedule.simulation(InjectedBug.NONE));
    }
    return harm;
  }

  private static int unfencedActions(ClusterSimulation simulation) {
    return simulation.staleDirectives + simulation.memory.strayWrites;
  }

  private static boolean isRegionConflict(Throwable failure) {
    return failure instanceof StoreException e
        && (e.reason() == StoreException.Reason.EXISTS
            || e.reason() == StoreException.Reason.MISSING);
  }
}
