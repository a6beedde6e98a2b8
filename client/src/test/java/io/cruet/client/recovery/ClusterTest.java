package io.cruet.client.recovery;

import static io.cruet.client.support.InProcessCluster.STORE_BYTES;
import static io.cruet.client.support.InProcessCluster.await;
import static io.cruet.client.support.InProcessCluster.load;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.UnixOperatingSystemMXBean;
import io.cruet.api.Aggregator;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStats;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.engine.FailureTest;
import io.cruet.client.engine.LimitsTest;
import io.cruet.client.engine.ProgrammingModelTest;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.InProcessCluster;
import io.cruet.client.support.LatticeGraphs;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.client.support.RandomModelProgram;
import io.cruet.client.support.ReferencePregel;
import io.cruet.graph.BadInputException;
import io.cruet.graph.CacheOptions;
import io.cruet.master.internal.daemon.MasterDaemon;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.store.Store;
import io.cruet.store.internal.zk.ZooKeeperSession;
import io.cruet.worker.internal.Accelerators;
import io.cruet.worker.internal.daemon.WorkerCapacity;
import io.cruet.worker.internal.daemon.WorkerDaemon;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A cluster whose ZooKeeper, memory servers, master and workers are real, and share this process.
 */
class ClusterTest {

  @TempDir Path folder;

  private InProcessCluster live;
  private Store store;
  private Cluster cluster;

  @BeforeEach
  void start() throws IOException {
    live = new InProcessCluster(folder);
    store = live.started(Store.connect(folder));
    cluster = live.connect();
  }

  @AfterEach
  void stop() throws Exception {
    live.close();
  }

  private String submitEndless(Graph graph, boolean stuck) {
    String id =
        cluster.submit(
            Job.of(LimitsTest.Endless.class).withParameter("stuck", stuck).withRecovery(false),
            graph);
    await(
        () ->
            cluster.jobs().stream()
                .anyMatch(job -> job.id().equals(id) && job.state() == JobStatus.State.RUNNING));
    return id;
  }

  @Test
  void randomProgramsEndAsInASequentialPregel() {
    live.addMasterAndWorkers();
    for (long seed = 0; seed < 8; seed++) {
      RandomGraph sample =
          RandomGraph.of(new Random(RandomMessageProgram.mix(seed)), seed == 0 ? 9000 : 150, "v");
      ReferencePregel plain = new ReferencePregel(new RandomModelProgram(seed), sample);
      Job job =
          Job.of(ProgrammingModelTest.Plotted.class)
              .withParameter("seed", seed)
              .withPartitions(1 + (int) seed % 4)
              .withDelivery(Job.Delivery.values()[(int) seed % 3]);
      try (Graph graph = sample.loadInto(cluster);
          Result result = cluster.run(job, graph)) {
        assertThat(EngineFixture.values(result)).isEqualTo(plain.run());
        assertThat(
                EngineFixture.values(
                    cluster.run(Job.of(ProgrammingModelTest.ListEdges.class), result.graph())))
            .isEqualTo(plain.edges());
      }
    }
  }

  static class Hoarder extends LongVertex {
    Hoarder() {
      requireNonNull(
          getClass().getResource("/formats/edge-list-1.txt"), "resources travel with the job");
    }

    private final Aggregator<byte[]> pile =
        declare(Aggregator.of("pile", () -> new byte[0], (a, b) -> new byte[a.length + b.length]));

    @Override
    public void compute(LongMessages messages) {
      setValue(pile.get().length);
      pile.add(new byte[1 << 20]);
    }
  }

  @Test
  void totalsTooLargeForZooKeeperGoThroughTheStore() {
    live.addMasterAndWorkers();
    assertThat(cluster.run(Job.of(Hoarder.class).withIterations(2), load(cluster, "a b / b c")))
        .isNotEmpty()
        .allMatch(row -> row.longValue() == 3 << 20);
  }

  @Test
  void jobsQueueOutliveTheirClientsAndKeepADroppedGraphUntilTheyAreRemoved() {
    live.addMasterAndWorkers();
    String blocker;
    String queued;
    try (Cluster first = Cruet.connect(folder);
        Graph graph = load(first, "a b / c d")) {
      first.save(graph, "pairs");
      assertThatThrownBy(() -> first.save(graph, "pairs")).hasMessageContaining("already");
      try (Graph shared = cluster.graph("pairs")) {
        blocker = submitEndless(shared, false);
      }
      queued = first.submit(Job.of(WeakComponents.class), graph);
      first.cancel(first.submit(Job.of(PageRank.class), graph));
    }
    cluster.drop("pairs");
    assertThatThrownBy(() -> cluster.graph("pairs"))
        .hasMessageContaining("there is no graph 'pairs'");
    assertThat(cluster.jobs())
        .extracting(JobStatus::state)
        .containsExactly(
            JobStatus.State.RUNNING, JobStatus.State.QUEUED, JobStatus.State.CANCELLED);
    assertThatThrownBy(() -> cluster.remove(blocker)).hasMessageContaining("has not ended");
    cluster.cancel(blocker);
    assertThatThrownBy(() -> cluster.await(blocker)).isInstanceOf(CancellationException.class);
    for (int fetch = 0; fetch < 2; fetch++) {
      try (Result result = cluster.await(queued)) {
        assertThat(EngineFixture.values(result).values()).containsExactly("a", "a", "c", "c");
      }
      cluster.cancel(queued); // It comes too late, and costs nothing.
    }
    cluster.jobs().forEach(job -> cluster.remove(job.id()));
    await(() -> store.freeBytes() == 2 * STORE_BYTES);
  }

  @Test
  void theClusterLivesOnAfterAProgramThatThrowsOrNeverReturns() {
    live.addMasterAndWorkers();
    Graph graph = load(cluster, "ann cy / bob cy / cy ann");
    assertThatThrownBy(
            () ->
                cluster.run(
                    Job.of(FailureTest.Faulty.class).withParameter("fault", "throw"), graph))
        .isInstanceOf(CruetException.class)
        .hasMessageMatching(
            "Faulty failed at vertex 'cy' in superstep 2, at FailureTest.java:\\d+: .*/ by zero");
    assertThatThrownBy(
            () ->
                cluster.run(
                    Job.of(LimitsTest.Endless.class)
                        .withParameter("stuck", true)
                        .withTimeout(Duration.ofSeconds(1)),
                    graph))
        .hasMessageContaining("time limit of 1.0 s");
    assertThatThrownBy(
            () ->
                cluster.run(
                    Job.of(ShortestPaths.class).withSource("1"), load(cluster, "1 2 1 / 2 1 -3")))
        .hasMessageContaining("negative cycle");
    assertThatThrownBy(() -> cluster.run(Job.of(BreadthFirstSearch.class).withSource("zed"), graph))
        .isInstanceOf(BadInputException.class);
    assertThat(cluster.run(Job.of(WeakComponents.class), graph).row("cy").value()).isEqualTo("ann");
  }

  @Test
  @Tag("slow")
  void aMissingMasterOrWorkerIsNamedAndSoIsALossWithNoRecovery() {
    Graph graph = load(cluster, "a b");
    assertThatThrownBy(() -> cluster.run(Job.of(PageRank.class), graph))
        .hasMessageContaining("has no master");
    MasterDaemon master = live.started(new MasterDaemon(live.settings));
    assertThatThrownBy(() -> cluster.run(Job.of(PageRank.class), graph))
        .hasMessageContaining("has no workers");
    WorkerDaemon doomed = live.addWorker();
    live.addWorker();
    String first = submitEndless(graph, false);
    await(() -> cluster.jobs().get(0).supersteps() > 0);
    doomed.close();
    assertThatThrownBy(() -> cluster.await(first))
        .hasMessageContaining("was lost, and the job runs with no recovery");
    String second = submitEndless(graph, false);
    live.started(new MasterDaemon(live.settings));
    master.close();
    assertThatThrownBy(() -> cluster.await(second)).hasMessageContaining("its master was lost");
    assertThat(cluster.run(Job.of(WeakComponents.class), graph).row("b").value()).isEqualTo("a");
  }

  @Test
  void aFullStoreIsNamedAndKeepsNothing() {
    store.namespace("hog").reserve(2 * STORE_BYTES - 2000);
    assertThatThrownBy(
            () ->
                load(
                    cluster,
                    IntStream.range(0, 5000)
                        .mapToObj(i -> i + " " + (i + 1))
                        .collect(Collectors.joining("\n"))))
        .isInstanceOf(CruetException.class)
        .hasMessageContainingAll("the store is full", "another memory server");
    assertThat(store.freeBytes()).isEqualTo(2000);
  }

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  @Tag("slow")
  @Tag("heap")
  void afterFiveHundredJobsNothingHasGrown() throws Exception {
    live.addMasterAndWorkers();
    Graph graph = load(cluster, "a b / b c");
    List<Map<String, Long>> sizes = new ArrayList<>();
    for (int jobs : new int[] {50, 450}) {
      for (int i = 0; i < jobs; i++) {
        // Packing the code of a program of our own takes most of the time.
        cluster
            .run(
                Job.of(i % 5 == 0 ? ProgrammingModelTest.ListEdges.class : WeakComponents.class),
                graph)
            .close();
      }
      // Parked thread-local buffers and finalizers take a second collection.
      System.gc();
      System.gc();
      sizes.add(
          Map.of(
              "znodes",
              (long) live.keeper.nodes(),
              "store",
              store.freeBytes(),
              "threads",
              (long) Thread.activeCount(),
              "descriptors",
              ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                  .getOpenFileDescriptorCount(),
              "classes",
              (long) ManagementFactory.getClassLoadingMXBean().getLoadedClassCount(),
              "heap",
              ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()));
    }
    Map<String, Long> slack =
        Map.of(
            "znodes",
            0L,
            "store",
            0L,
            "threads",
            10L,
            "descriptors",
            10L,
            "classes",
            200L,
            "heap",
            8L << 20);
    slack.forEach(
        (what, allowed) ->
            assertThat(Math.abs(sizes.get(1).get(what) - sizes.get(0).get(what)))
                .as(what)
                .isLessThanOrEqualTo(allowed));
  }

  @Test
  void sharesFollowCapacitiesAndAProfileIsRemembered() {
    live.started(new MasterDaemon(live.settings));
    CacheOptions cache = CacheOptions.defaults().withCapacity(1 << 20);
    Stream.of(1, 3)
        .forEach(
            figure ->
                live.started(
                    new WorkerDaemon(
                        live.settings,
                        1,
                        cache,
                        new WorkerCapacity.Given(figure),
                        Accelerators.NONE)));
    JobStats stats =
        cluster
            .run(
                Job.of(PageRank.class).withIterations(1),
                LatticeGraphs.of(1, 4000, 1).loadInto(cluster))
            .stats();
    assertThat(stats.partitions().stream().map(JobStats.Partition::vertices).sorted())
        .containsExactly(1000L, 3000L);
    assertThat(stats.workers())
        .hasSize(2)
        .allMatch(worker -> worker.busySeconds() > 0)
        .anyMatch(worker -> worker.waitingSeconds() > 0);
    assertThat(stats.imbalance()).isGreaterThan(1);

    Stream.of(1, 2)
        .forEach(
            i ->
                live.started(
                    new WorkerDaemon(
                        live.settings,
                        1,
                        cache,
                        new WorkerCapacity.Profiled(false),
                        Accelerators.NONE)));
    ZooKeeperSession zooKeeper = live.started(new ZooKeeperSession(live.settings));
    assertThat(
            zooKeeper.children(Envelope.WORKERS).stream()
                .map(
                    name ->
                        new String(
                            zooKeeper.read(Envelope.WORKERS + "/" + name).orElseThrow().data,
                            UTF_8))
                .distinct())
        .hasSize(3);
  }
}
