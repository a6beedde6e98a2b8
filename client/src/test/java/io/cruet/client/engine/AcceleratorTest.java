package io.cruet.client.engine;

import static io.cruet.client.support.EngineFixture.count;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.cruet.accelerator.internal.daemon.AcceleratorDaemon;
import io.cruet.accelerator.internal.daemon.Device;
import io.cruet.api.Kernel;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.Triangles;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.InProcessCluster;
import io.cruet.client.support.LatticeGraphs;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.Progress;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.daemon.WorkerDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs on a real OpenCL device, against the plain engine. */
class AcceleratorTest {
  @TempDir static Path folder;

  private static AcceleratorDaemon first;
  private static AcceleratorDaemon second;

  static class Broken extends LongVertex {
    @Override
    public LongCombiner combiner() {
      return LongCombiner.MIN;
    }

    @Override
    public void compute(LongMessages messages) {
      voteToHalt();
    }

    @Override
    public Kernel kernel() {
      return Kernel.bsp("word merge(word a, word b) {\n return smallest; }");
    }
  }

  static class OnDevice extends TechniquesTest.SmallestLabel {
    @Override
    public Kernel kernel() {
      return Kernel.bsp(
          """
          word generate(word label, double weight) { return label; }
          word merge(word a, word b) { return min(a, b); }
          int apply(Vertex *v) {
            if (v->mail >= v->value) return HALT;
            v->value = v->mail;
            return SEND | HALT;
          }
          """);
    }
  }

  @BeforeEach
  void start() {
    assumeFalse(Device.list().isEmpty(), "it needs an OpenCL device, such as PoCL's");
    if (first == null) {
      first = new AcceleratorDaemon(folder.resolve("a"), -1, 1 << 28, 4);
      second = new AcceleratorDaemon(folder.resolve("b"), -1, 1 << 28, 4);
    }
  }

  @AfterAll
  static void stop() {
    Stream.of(first, second).filter(Objects::nonNull).forEach(AcceleratorDaemon::close);
  }

  /** Has hubs beyond a tile, and many blocks. */
  private static RandomGraph skewed(Random random, boolean directed) {
    Supplier<String> name = () -> "" + (int) (6000 * Math.pow(random.nextDouble(), 4));
    return new RandomGraph(
        Stream.generate(() -> new RandomGraph.Edge(name.get(), name.get(), 1 + random.nextInt(200)))
            .limit(40_000)
            .toList(),
        directed,
        List.of("7000"));
  }

  private static List<Job> jobsOn(RandomGraph sample) {
    String a = sample.edges().get(0).source();
    String b = sample.edges().get(sample.edges().size() - 1).target();
    return List.of(
        Job.of(PageRank.class).withIterations(6),
        Job.of(BreadthFirstSearch.class).withSource(a, b),
        Job.of(ShortestPaths.class).withSource(a, b),
        Job.of(WeakComponents.class).withPartitions(2),
        Job.of(LabelPropagation.class).withIterations(4));
  }

  private static Result checked(Cruet cruet, Job plain, Job accelerated, Graph graph) {
    Result expected = cruet.run(plain, graph);
    Result found = cruet.run(accelerated, graph);
    Iterator<Result.Row> rows = found.iterator();
    assertThat(expected)
        .as("%s", plain.program())
        .isNotEmpty()
        .allMatch(
            row -> {
              Result.Row other = rows.next();
              return expected.columns().stream()
                      .allMatch(column -> row.value(column).equals(other.value(column)))
                  || (plain.program() == PageRank.class
                      && Math.abs(row.doubleValue() / other.doubleValue() - 1) < 1e-11);
            });
    assertThat(found.stats().warnings()).isEmpty();
    return found;
  }

  @Test
  @Tag("slow")
  void theResultsAreThePlainEnginesHoweverTheWorkIsDivided() {
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(RandomMessageProgram.mix(seed));
      RandomGraph sample = skewed(random, seed % 2 == 0);
      try (EngineFixture fixture =
          new EngineFixture(2, 1 + seed % 2, 1, Job.Delivery.AUTO, seed == 3)) {
        Graph graph = sample.loadInto(fixture);
        for (Job job : jobsOn(sample)) {
          Job accelerated =
              (seed % 3 == 0
                      ? job.withAccelerators(folder.resolve("a"), folder.resolve("b"))
                      : job.withAccelerators(folder.resolve("a")))
                  .withPartitions(2 + random.nextInt(2))
                  .withDelivery(random.nextBoolean() ? Job.Delivery.PULL : Job.Delivery.AUTO);
          for (Job.Technique technique :
              List.of(Job.Technique.PIPELINE, Job.Technique.DEVICE_CACHE, Job.Technique.SHARING)) {
            accelerated = accelerated.withTechnique(technique, random.nextInt(3) > 0);
          }
          assertThat(
                  count(checked(fixture.cruet, job, accelerated, graph), Counter.DEVICE_VERTICES))
              .as("%s", job.program())
              .isPositive();
        }
      }
    }
  }

  @Test
  void edgesCrossOnceIfTheyFitAndStreamIfTheyDoNot() {
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph = skewed(new Random(1), true).loadInto(cruet);
      Job plain = Job.of(PageRank.class).withIterations(10);
      Job job =
          plain.withAccelerators(folder.resolve("a")).withTechnique(Job.Technique.SHARING, false);
      long once = count(checked(cruet, plain, job, graph), Counter.DEVICE_EDGE_BYTES);
      assertThat(once).isBetween(4L * 40_000, 8L * 40_000);
      assertThat(count(checked(cruet, plain, job, graph), Counter.DEVICE_EDGE_BYTES))
          .as("in a second job")
          .isZero();
      assertThat(
              count(
                  checked(cruet, plain, job.withAcceleratorMemory(graph.bytes() / 4), graph),
                  Counter.DEVICE_EDGE_BYTES))
          .isGreaterThan(3 * once);
      assertThat(cruet.run(job.withAcceleratorMemory(10_000), graph).stats().warnings())
          .singleElement()
          .asString()
          .contains("runs on the CPU");

      Job paths = Job.of(ShortestPaths.class).withSource("0");
      Job cached =
          paths
              .withAccelerators(folder.resolve("a"))
              .withDelivery(Job.Delivery.PULL)
              .withTechnique(Job.Technique.SHARING, false);
      assertThat(2 * count(checked(cruet, paths, cached, graph), Counter.DEVICE_BYTES))
          .isLessThan(
              count(
                  checked(
                      cruet, paths, cached.withTechnique(Job.Technique.DEVICE_CACHE, false), graph),
                  Counter.DEVICE_BYTES));
    }
  }

  @Test
  void aMonotoneProgramSkipsBarriersOnTheDevice() {
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph = LatticeGraphs.of(70, 70, 1).loadInto(cruet);
      Job plain = Job.of(OnDevice.class).withTechnique(Job.Technique.LOCAL_ROUNDS, false);
      Result result =
          checked(
              cruet,
              plain,
              Job.of(OnDevice.class)
                  .withAccelerators(folder.resolve("a"))
                  .withDelivery(Job.Delivery.PULL)
                  .withPartitions(2),
              graph);
      assertThat(5 * result.stats().supersteps())
          .isLessThan(cruet.run(plain, graph).stats().supersteps());
    }
  }

  @Test
  @Tag("slow")
  void aClustersWorkersUseDaemonsTooAndRecoverWithThem(@TempDir Path own) throws Exception {
    try (InProcessCluster live = new InProcessCluster(own)) {
      live.addMasterAndWorkers();
      Cluster cluster = live.connect();
      RandomGraph sample = skewed(new Random(2), true);
      Graph graph = sample.loadInto(cluster);
      for (Job job : jobsOn(sample)) {
        assertThat(
                count(
                    checked(
                        cluster,
                        job,
                        job.withAccelerators(folder.resolve("a")).withAcceleratorMemory(400_000),
                        graph),
                    Counter.DEVICE_VERTICES))
            .isPositive();
      }
      WorkerDaemon doomed = live.addWorker();
      Job ranks = Job.of(PageRank.class).withIterations(100);
      String id = cluster.submit(ranks.withAccelerators(folder.resolve("a")), graph);
      InProcessCluster.await(() -> cluster.job(id).orElseThrow().supersteps() > 0);
      doomed.close();
      Map<String, Object> found = EngineFixture.values(cluster.await(id));
      assertThat(cluster.run(ranks, graph))
          .isNotEmpty()
          .allMatch(
              row -> Math.abs(row.doubleValue() / (Double) found.get(row.name()) - 1) < 1e-10);
    }
  }

  @Test
  void aJobWhoseDaemonIsKilledEndsOnTheCpuWithAWarningAndTheNextStartsAnother() {
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph = skewed(new Random(3), true).loadInto(cruet);
      Job plain = Job.of(PageRank.class).withIterations(12);
      Map<String, Object> expected = EngineFixture.values(cruet.run(plain, graph));
      Set<ProcessHandle> others = ProcessHandle.current().children().collect(Collectors.toSet());
      cruet.setProgress(
          (activity, done, total) ->
              ProcessHandle.current()
                  .children()
                  .filter(child -> done == 5 && !others.contains(child))
                  .forEach(ProcessHandle::destroyForcibly));
      Result result = cruet.run(plain.withAccelerators(), graph);
      assertThat(result)
          .isNotEmpty()
          .allMatch(
              row -> Math.abs(row.doubleValue() / (Double) expected.get(row.name()) - 1) < 1e-11);
      assertThat(result.stats().warnings())
          .singleElement()
          .asString()
          .contains("was lost in superstep", "the CPU has taken over");
      cruet.setProgress(Progress.NONE);
      assertThat(
              count(checked(cruet, plain, plain.withAccelerators(), graph), Counter.DEVICE_STEPS))
          .isEqualTo(12);
    }
  }

  @Test
  void whatCannotRunOnADeviceSaysWhy() throws IOException {
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph = InProcessCluster.load(cruet, "a b");
      assertThatThrownBy(
              () -> cruet.run(Job.of(Broken.class).withAccelerators(folder.resolve("a")), graph))
          .hasMessageContainingAll("does not compile", "kernel:2:", "smallest");
      assertThatThrownBy(
              () ->
                  cruet.run(
                      Job.of(PageRank.class).withAccelerators(folder.resolve("nobody")), graph))
          .hasMessageContainingAll("nobody", "cannot be reached");
      assertThat(cruet.run(Job.of(Triangles.class).withAccelerators(), graph).stats().warnings())
          .singleElement()
          .asString()
          .contains("has no kernel");
      assertThat(Files.getPosixFilePermissions(folder.resolve("a")))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      assertThatThrownBy(() -> new AcceleratorDaemon(folder.resolve("a"), -1, 0, 1))
          .hasMessageContaining("cannot listen");
    }
  }
}
