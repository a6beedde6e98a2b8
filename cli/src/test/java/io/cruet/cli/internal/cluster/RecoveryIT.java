package io.cruet.cli.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.cli.internal.CommandResult;
import io.cruet.cli.internal.ProcessLauncher;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStats;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.ResultFormat;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Real processes are killed, paused and cut off while a job runs, and its result is what it would
 * have been.
 */
class RecoveryIT {
  private static final String QUICK =
      " --no-http --threads 1 --memory 64M --session-timeout 3s --checkpoint-interval 1s";

  @TempDir Path folder;
  private ProcessLauncher launcher;
  private Cluster cluster;
  private ClusterLink link;
  private String id;

  @BeforeEach
  void open() {
    launcher = new ProcessLauncher(folder);
    CommandResult.of(
            "",
            "generate",
            "powerlaw",
            "--vertices",
            3000,
            "--edges",
            9000,
            folder.resolve("g.txt"))
        .succeeded();
  }

  @AfterEach
  void close() throws Exception {
    try (ProcessLauncher started = launcher;
        Cluster session = cluster;
        ClusterLink other = link) {
      if (Files.exists(folder.resolve("demo"))) {
        started.cruet("cluster stop demo");
      }
    }
  }

  private void start(String options) throws Exception {
    launcher.cruet("cluster start demo " + options + QUICK).succeeded();
    cluster = Cruet.connect(folder.resolve("demo"));
    link = new ClusterLink(ClusterSettings.read(folder.resolve("demo")));
    try (Graph graph = cluster.load(folder.resolve("g.txt"))) {
      cluster.save(graph, "g");
    }
  }

  private void submit() throws Exception {
    submit(Job.of(RunUntilFileProgram.class));
  }

  private void submit(Job job) throws Exception {
    try (Graph graph = cluster.graph("g")) {
      id = cluster.submit(job.withParameter("until", folder.resolve("end")), graph);
    }
    awaitProgress();
  }

  private Process daemon(String words) throws IOException {
    return launcher.start(Map.of(), ProcessLauncher.words(words + " --cluster demo"));
  }

  private JobStatus status() {
    JobStatus status = cluster.job(id).orElseThrow();
    assertThat(status.failure()).isEmpty();
    return status;
  }

  /** What is on record lags, so it must grow twice. */
  private void awaitProgress() throws Exception {
    for (int i = 0; i < 2; i++) {
      int before = status().supersteps();
      ProcessLauncher.await(() -> status().supersteps() > before);
    }
  }

  private List<Long> pids(String role) {
    return new ProcessTable(folder.resolve("demo"))
        .started().stream()
            .filter(process -> process.role().equals(role) && process.isAlive())
            .map(ProcessTable.Entry::pid)
            .toList();
  }

  /** A member's name starts with its process's id. */
  private List<Long> workers() {
    return link.zooKeeper().children(Envelope.WORKERS).stream()
        .map(name -> Long.valueOf(name.substring(0, name.indexOf('-'))))
        .toList();
  }

  private long leader() throws IOException {
    return Files.readString(folder.resolve("demo/logs/master-1.log")).contains("this master leads")
        ? pids("master").get(0)
        : pids("master").get(1);
  }

  private void signal(String name, long pid) throws Exception {
    launcher
        .finish(launcher.start(Map.of(), "/bin/bash", "-c", "kill -s " + name + " " + pid))
        .succeeded();
  }

  private String logs() throws IOException {
    StringBuilder all = new StringBuilder();
    for (File log : folder.resolve("demo/logs").toFile().listFiles()) {
      all.append(Files.readString(log.toPath()));
    }
    return all.toString();
  }

  private String undisturbed(int supersteps) throws IOException {
    try (Cruet embedded = Cruet.embedded()) {
      return textOf(
          embedded.run(
              Job.of(RunUntilFileProgram.class).withIterations(supersteps - 1),
              embedded.load(folder.resolve("g.txt"))));
    }
  }

  private static String textOf(Result result) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    result.write(out, ResultFormat.TSV);
    return out.toString(UTF_8);
  }

  private JobStats finish() throws Exception {
    Files.createFile(folder.resolve("end"));
    try (Result result = cluster.await(id)) {
      assertThat(textOf(result)).isEqualTo(undisturbed(result.stats().supersteps()));
      return result.stats();
    } finally {
      Files.delete(folder.resolve("end"));
    }
  }

  @ParameterizedTest
  @CsvSource({"tcp, AUTO, true", "shm, GRID, false"})
  void workersArePausedKilledAndReplaced(String transport, Job.Layout layout, boolean saving)
      throws Exception {
    start("--workers 2 --no-data --transport " + transport);
    submit(
        Job.of(RunUntilFileProgram.class)
            .withLayout(layout)
            .withTechnique(Job.Technique.CHANGES_ONLY, saving)
            .withTechnique(Job.Technique.SPARSE_INDEX, saving));
    List<Long> first = pids("worker");
    signal("STOP", first.get(0));
    ProcessLauncher.await(() -> workers().size() == 1);
    awaitProgress();
    signal("CONT", first.get(0));
    ProcessLauncher.await(() -> workers().size() == 2);
    assertThat(logs()).contains("it has dropped its work, and will join again");
    awaitProgress();
    // The heir dies while it is being given the first one's range.
    signal("KILL", first.get(1));
    ProcessLauncher.await(() -> workers().size() == 1);
    signal("KILL", first.get(0));
    ProcessLauncher.await(() -> status().waitingFor().equals(Optional.of("a worker")));
    daemon("worker --threads 1");
    awaitProgress();
    assertThat(finish().recoveries()).isEqualTo(3);
  }

  @Test
  void aNewcomerIsPutToWorkAndOneThatIsToldToEndHandsOver() throws Exception {
    start("--workers 1 --no-data");
    submit();
    daemon("worker --threads 1");
    daemon("worker --threads 1");
    ProcessLauncher.await(() -> workers().size() == 3);
    signal("TERM", pids("worker").get(0));
    ProcessLauncher.await(() -> pids("worker").isEmpty());
    JobStats stats = finish();
    assertThat(stats.recoveries()).isZero();
    assertThat(stats.partitions()).hasSize(2);
  }

  @Test
  void mastersArePausedAndKilledAndZooKeeperRestarts() throws Exception {
    start("--workers 1 --masters 2 --no-data");
    submit();
    long first = leader();
    signal("STOP", first);
    ProcessLauncher.await(() -> link.zooKeeper().children(Envelope.MASTERS).size() == 1);
    awaitProgress();
    signal("CONT", first);
    ProcessLauncher.await(() -> link.zooKeeper().children(Envelope.MASTERS).size() == 2);
    signal("KILL", pids("master").stream().filter(pid -> pid != first).findFirst().orElseThrow());
    awaitProgress();
    signal("KILL", pids("zookeeper").get(0));
    ProcessLauncher.await(() -> !link.zooKeeper().isConnected());
    daemon("zookeeper --data demo/zookeeper");
    ProcessLauncher.await(() -> link.zooKeeper().isConnected() && answers());
    awaitProgress();
    // With no data directory, the result shows that the server has kept its contents.
    signal("STOP", pids("store").get(0));
    ProcessLauncher.await(() -> link.catalog().servers().isEmpty());
    signal("CONT", pids("store").get(0));
    awaitProgress();
    assertThat(finish().recoveries()).isGreaterThanOrEqualTo(2);
  }

  private boolean answers() {
    try {
      return cluster.job(id).isPresent();
    } catch (CruetException e) {
      return false;
    }
  }

  @Test
  void aJobGoesOnFromItsCheckpointWhenAMemoryServerDies() throws Exception {
    start("--workers 1 --stores 2 --transport tcp");
    submit(Job.of(RunUntilFileProgram.class).withLayout(Job.Layout.GRID).withPartitions(3));
    awaitProgress();
    signal("KILL", pids("store").get(0));
    ProcessLauncher.await(() -> logs().contains("goes on from its checkpoint at superstep"));
    awaitProgress();
    assertThat(finish().recoveries()).isPositive();
  }

  @Test
  void withNoDataDirectoryWhatWasLostIsNamedAndNoQueryAnswers() throws Exception {
    start("--workers 1 --stores 2 --no-data --transport shm");
    submit();
    signal("KILL", pids("store").get(0));
    assertThatThrownBy(() -> cluster.await(id))
        .hasMessageContainingAll("has been lost, with part of the graph 'g'", "no data directory");
    CommandResult.of(
            "", "query", "path", "g", "--from", 1, "--to", 2, "--cluster", folder.resolve("demo"))
        .failed(1, "has part of the graph 'g'");
  }

  @Test
  void aJobOutlivesItsClientAndOneThatKillsItsWorkersFailsAlone() throws Exception {
    start("--workers 2 --no-data");
    Files.writeString(
        folder.resolve("Fatal.java"),
        """
        public class Fatal extends io.cruet.api.LongVertex {
          @Override public void compute(io.cruet.api.LongMessages messages) {
            if (id() == 0 && superstep() == 1) Runtime.getRuntime().halt(3);
          }
        }
        """);
    submit();
    Process client = daemon("run wcc g");
    ProcessLauncher.await(() -> cluster.jobs().size() == 2);
    client.destroyForcibly().waitFor();
    finish();
    assertThat(
            CommandResult.of(
                    "", "result", cluster.jobs().get(1).id(), "--cluster", folder.resolve("demo"))
                .succeeded())
        .isEqualTo(CommandResult.of("", "run", "wcc", folder.resolve("g.txt")).succeeded());
    CommandResult.of(
            "", "run", folder.resolve("Fatal.java"), "g", "--cluster", folder.resolve("demo"))
        .failed(1, "3 workers in a row were lost while they ran partition 0 in superstep 1");
    ProcessLauncher.await(() -> workers().size() == 2 && pids("worker").containsAll(workers()));
    submit();
    assertThat(finish().partitions()).hasSize(2);
  }

  @Test
  void aWorkerThatDiesDuringAShiftIsMadeUpFor() throws Exception {
    start("--workers 2 --no-data");
    Job job = Job.of(SkewedProgram.class).withIterations(14);
    try (Cruet embedded = Cruet.embedded();
        Graph graph = cluster.graph("g");
        Result result =
            cluster.run(job.withParameter("tombstone", folder.resolve("died")), graph)) {
      assertThat(textOf(result))
          .isEqualTo(textOf(embedded.run(job, embedded.load(folder.resolve("g.txt")))));
      assertThat(result.stats().shifts()).isPositive();
      assertThat(result.stats().recoveries()).isEqualTo(1);
    }
  }

  @Test
  void aWorkerThatIsCutOffIsReplacedAndComesBack() throws Exception {
    IntFunction<List<Object>> inside = launcher.bridgedNamespaces();
    Function<String, CommandResult> near =
        line -> {
          try {
            return launcher.finish(
                launcher.start(
                    Map.of(),
                    inside.apply(0),
                    line.startsWith("ip")
                        ? List.of(line.split(" "))
                        : ProcessLauncher.words(line)));
          } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
          }
        };
    near.apply("cluster start demo --workers 1 --no-data --host 10.9.0.1 --transport tcp" + QUICK)
        .succeeded();
    Process far =
        launcher.start(
            Map.of(), inside.apply(1), ProcessLauncher.words("worker --cluster demo --threads 1"));
    ProcessLauncher.await(() -> launcher.errorsSoFar(far).contains("has joined"));
    Process client =
        launcher.start(
            Map.of(),
            inside.apply(0),
            ProcessLauncher.words(
                "run --cluster demo --stats s.json --param until=" + folder.resolve("end")),
            CommandResult.ROOT.resolve(
                "cli/src/test/java/io/cruet/cli/internal/cluster/RunUntilFileProgram.java"),
            "g.txt");
    ProcessLauncher.await(
        () ->
            near.apply("jobs --cluster demo")
                .succeeded()
                .matches("(?s).*running .* [1-9]\\d*\\b.*"));
    near.apply("ip link set v1 down").succeeded();
    ProcessLauncher.await(
        () ->
            logs().contains("has been lost")
                && launcher.errorsSoFar(far).contains("will join again"));
    near.apply("ip link set v1 up").succeeded();
    ProcessLauncher.await(() -> launcher.errorsSoFar(far).split("has joined", -1).length > 2);
    Files.createFile(folder.resolve("end"));
    String result = launcher.finish(client).succeeded();
    JsonNode stats = new ObjectMapper().readTree(folder.resolve("s.json").toFile());
    assertThat(result).isEqualTo(undisturbed(stats.get("supersteps").asInt()));
    assertThat(stats.get("recoveries").asInt()).isEqualTo(1);
  }

  @Test
  void aShortSoakEndsWell() throws Exception {
    assertThat(launcher.cruet("bench soak soak --faults 2").succeeded())
        .containsPattern("results that were right +[1-9]")
        .containsPattern("regions left +0");
  }
}
