package io.cruet.cli.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.apps.PageRank;
import io.cruet.cli.internal.CommandResult;
import io.cruet.cli.internal.ProcessLauncher;
import io.cruet.cli.internal.job.BuiltInPrograms;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.graph.ReadOptions;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.server.internal.SharedMemory;
import io.cruet.store.Store;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clusters of real processes, started as users start them. */
class ClusterIT {
  @TempDir Path folder;

  private ProcessLauncher launcher;

  @BeforeEach
  void open() {
    launcher = new ProcessLauncher(folder);
  }

  @AfterEach
  void close() throws Exception {
    if (launcher != null) {
      for (String cluster : List.of("second", "demo")) {
        if (Files.exists(folder.resolve(cluster))) {
          launcher.cruet("cluster stop " + cluster);
        }
      }
      launcher.close();
    }
  }

  private List<String> sharedMemoryOf(List<Long> pids) {
    return Stream.of(new File("/dev/shm").list())
        .filter(name -> pids.stream().anyMatch(pid -> name.startsWith("cruet-" + pid + "-")))
        .toList();
  }

  private static void assertSame(Result actual, Result expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (Result.Row row : expected) {
      Result.Row found = actual.row(row.name());
      for (String column : expected.columns()) {
        if (row.value(column) instanceof Double number && Double.isFinite(number)) {
          assertThat((Double) found.value(column))
              .isCloseTo(number, within(1e-9 * Math.abs(number) + 1e-13));
        } else {
          assertThat(found.value(column)).isEqualTo(row.value(column));
        }
      }
    }
  }

  private static Job jobOf(BuiltInPrograms entry) {
    Job job = Job.of(entry.program);
    return switch (entry) {
      case BFS, SSSP -> job.withSource("1", "5").withParameter("predecessors", true);
      case WIDEST_PATH, FLOOD_ECHO, BETWEENNESS -> job.withSource("1");
      case ALS -> job.withIterations(2);
      case PAGERANK, TUNKRANK, CDLP -> job.withIterations(5);
      default -> job;
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "shm"})
  void everyBuiltInGivesTheEmbeddedResultOnOneTwoAndThreeWorkers(String transport)
      throws Exception {
    assumeTrue(SharedMemory.available() > 1 << 27, "needs 128 MiB in /dev/shm");
    Path file = folder.resolve("g.txt");
    CommandResult.of(
            "",
            "generate",
            "powerlaw",
            "--vertices",
            6000,
            "--edges",
            15_000,
            "--max-weight",
            9,
            file)
        .succeeded();
    launcher
        .cruet(
            "cluster start demo --no-http --workers 1 --stores 2 --memory 64M --transport "
                + transport)
        .succeeded();
    try (Cruet embedded = Cruet.embedded();
        Cluster cluster = Cruet.connect(folder.resolve("demo"));
        ClusterLink link = new ClusterLink(ClusterSettings.read(folder.resolve("demo")))) {
      for (int workers = 1; workers <= 3; workers++) {
        int wanted = workers;
        if (workers > 1) {
          launcher.start(Map.of(), ProcessLauncher.words("worker --cluster demo --threads 1"));
        }
        ProcessLauncher.await(() -> link.zooKeeper().children(Envelope.WORKERS).size() == wanted);
        for (boolean ratings : List.of(false, true)) {
          ReadOptions options = ReadOptions.defaults().withBipartite(ratings);
          Graph here = embedded.load(file, options);
          Graph there = cluster.load(file, options);
          for (BuiltInPrograms entry :
              Stream.of(BuiltInPrograms.values())
                  .filter(entry -> (entry == BuiltInPrograms.ALS) == ratings)
                  // For each number of workers, the two transports share the programs out.
                  .filter(entry -> (entry.ordinal() + wanted) % 2 == 0 == transport.equals("tcp"))
                  .toList()) {
            try (Result result = cluster.run(jobOf(entry), there)) {
              assertThat(result.stats().partitions()).hasSize(workers);
              assertSame(result, embedded.run(jobOf(entry), here));
            }
          }
        }
      }
    }
    JsonNode status =
        new ObjectMapper().readTree(launcher.cruet("cluster status demo --json").succeeded());
    assertThat(status.findValuesAsText("role"))
        .containsExactly("zookeeper", "store", "store", "master", "worker");
    List<Long> pids = status.findValues("pid").stream().map(JsonNode::asLong).toList();
    assertThat(sharedMemoryOf(pids)).hasSize(transport.equals("shm") ? 2 : 0);
    ProcessHandle.of(pids.get(1)).orElseThrow().destroyForcibly();
    launcher.cruet("cluster stop demo").succeeded();
    assertThat(pids)
        .allMatch(
            pid -> ProcessHandle.of(pid).flatMap(process -> process.info().command()).isEmpty());
    assertThat(sharedMemoryOf(pids)).isEmpty();
  }

  @Test
  void aUsersFileRunsDetachedOverTlsAndSlipsAreNamed() throws Exception {
    launcher.cruet("cluster start demo --workers 2 --tls --transport tcp").succeeded();
    String demo = folder.resolve("demo").toString();
    Object program = CommandResult.ROOT.resolve("examples/HighestDegree.java");
    CommandResult.of("", "import", CommandResult.KITCHEN, "--name", "kitchen", "--cluster", demo)
        .succeeded();
    String id =
        launcher
            .finish(
                launcher.start(
                    Map.of("CRUET_CLUSTER", "demo"),
                    CommandResult.ROOT.resolve("cruet"),
                    "run",
                    program,
                    "kitchen",
                    "--detach"))
            .succeeded()
            .strip();
    assertThat(CommandResult.of("", "result", id, "--cluster", demo).succeeded())
        .isEqualTo(CommandResult.of("", "run", program, CommandResult.KITCHEN).succeeded());
    assertThat(CommandResult.of("", "jobs", "--cluster", demo).succeeded())
        .containsPattern(id + " +done +HighestDegree +kitchen");
    assertThat(CommandResult.of("", "graphs", "--cluster", demo).succeeded())
        .containsPattern("kitchen +19 +26");
    CommandResult.of("", "run", "wcc", "kitchn", "--cluster", demo).failed(2, "which has kitchen");
    CommandResult.of("", "run", "wcc", "kitchen", "--undirected", "--cluster", demo)
        .failed(2, "do not apply");
    CommandResult.of("", "cancel", "99", "--cluster", demo).failed(2, "there is no job '99'");
    launcher.cruet("cluster start demo").failed(2, "is running already");
    launcher
        .cruet(
            "cluster start second --port "
                + ClusterSettings.read(Path.of(demo)).zookeeper().split(":")[1])
        .failed(1, "cannot listen on");
    assertThat(
            HttpClient.newBuilder()
                .sslContext(ClusterSettings.read(Path.of(demo)).tls().clientContext())
                .build()
                .send(
                    HttpRequest.newBuilder(
                            URI.create(Files.readString(Path.of(demo, "url")) + "/api/graphs"))
                        .header(
                            "Authorization",
                            "Bearer " + Files.readString(Path.of(demo, "token")).strip())
                        .build(),
                    HttpResponse.BodyHandlers.ofString()))
        .matches(
            response -> response.sslSession().isPresent() && response.body().contains("kitchen"));
    String secret = Files.readString(Path.of(demo, "secret")).strip();
    assertThat(Files.getPosixFilePermissions(Path.of(demo, "secret")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(Path.of(demo, "logs").toFile().listFiles())
        .allSatisfy(log -> assertThat(log).content().doesNotContain(secret));
    launcher.cruet("cluster stop demo").succeeded();
    CommandResult.of("", "graphs", "--cluster", demo).failed(1, "cannot be reached");
  }

  @Test
  void aGraphLargerThanAnyServerOrCacheRunsAndAKilledImportLeavesNothing() throws Exception {
    launcher
        .cruet("generate powerlaw --vertices 40000 --edges 6000000 --exponent 3 big.txt")
        .succeeded();
    launcher
        .cruet(
            "cluster start demo --no-http --workers 2 --stores 4 --memory 24M --cache 4M --threads"
                + " 1")
        .succeeded();
    try (Store store = Store.connect(folder.resolve("demo"));
        Cruet embedded = Cruet.embedded();
        Cluster cluster = Cruet.connect(folder.resolve("demo"))) {
      long empty = store.freeBytes();
      // With so small a heap, the edges go to the store as they are read.
      Process broken =
          launcher.start(
              Map.of("JAVA_OPTS", "-Xmx28m"),
              ProcessLauncher.words("import - --name broken --cluster demo"));
      broken.getOutputStream().write("1 2\n".repeat(1 << 20).getBytes(UTF_8));
      ProcessLauncher.await(() -> store.freeBytes() < empty);
      broken.destroyForcibly();
      ProcessLauncher.await(() -> store.freeBytes() == empty);
      launcher
          .finish(
              launcher.start(
                  Map.of("JAVA_OPTS", "-Xmx28m"),
                  ProcessLauncher.words("import big.txt --name big --threads 1 --cluster demo")))
          .succeeded();
      assertThat(cluster.graphs()).containsExactly("big");
      Graph graph = cluster.graph("big");
      assertThat(graph.bytes()).isGreaterThan(28 << 20);
      Job job = Job.of(PageRank.class).withIterations(3);
      assertSame(
          cluster.run(job, graph), embedded.run(job, embedded.load(folder.resolve("big.txt"))));
    }
  }

  @Test
  void anEnsembleThatExistsIsUsedUnderARootOfOurOwn() throws Exception {
    launcher
        .cruet("cluster start demo --no-http --workers 0 --stores 0 --masters 0 --no-sasl")
        .succeeded();
    CommandResult started =
        launcher.cruet(
            "cluster start second --no-http --workers 1 --zookeeper "
                + ClusterSettings.read(folder.resolve("demo")).zookeeper());
    started.succeeded();
    assertThat(started.err()).contains("does not know this cluster's SASL user");
    assertThat(
            CommandResult.of("b a", "run", "wcc", "-", "--cluster", folder.resolve("second"))
                .succeeded())
        .endsWith("b\ta\n");
    CommandResult.of("b a", "run", "wcc", "-", "--cluster", folder.resolve("demo"))
        .failed(1, "has no memory server");
  }
}
