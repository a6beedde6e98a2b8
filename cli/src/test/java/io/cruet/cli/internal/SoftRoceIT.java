package io.cruet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands, on a real verbs device in the guest. */
class SoftRoceIT {
  private static final String SCRIPT =
      """
      set -e
      cd "$TMPDIR"
      section() { echo "@$1"; shift; "$@" 2>&1 || echo "status $?"; }
      count() { cat /sys/class/infiniband/rxe0/ports/1/hw_counters/rcvd_pkts; }
      confined() (ulimit -l "$1"; shift; setpriv --bounding-set -ipc_lock --inh-caps -ipc_lock "$@")
      section doctor "$1" doctor
      section start "$1" cluster start demo --workers 2 --stores 2 --transport rdma
      export CRUET_CLUSTER=demo
      section import "$1" import "$2" --name votes
      section before count
      section pagerank "$1" run pagerank votes --iterations 10
      section bfs "$1" run bfs votes --source 30
      section after count
      section low confined 64 "$1" store-server --memory 1G
      JAVA_OPTS="$JAVA_OPTS -Djava.library.path=/nowhere" section missing "$1" worker
      exit 7
      """;

  @TempDir Path folder;

  @Test
  void aClusterOverRdmaGivesTheEmbeddedResultsAndWhatItLacksIsNamed() throws Exception {
    Path votes = Outcome.ROOT.resolve("../shared/graphs/wiki-Vote.txt").normalize();
    Path guest = Outcome.ROOT.resolve("deploy/soft-roce");
    assumeTrue(Files.exists(votes), "needs ../shared");
    assumeTrue(
        Files.exists(Outcome.ROOT.resolve("store/target/native")),
        "needs a C compiler, libibverbs-dev and librdmacm-dev");
    try (Launcher launcher = new Launcher(folder)) {
      Outcome check = launcher.finish(launcher.start(Map.of(), guest, "--check"));
      assumeTrue(check.status() == 0, check.err());
      Process process =
          launcher.start(
              Map.of("SOFT_ROCE_SECONDS", "540"),
              guest,
              "bash",
              "-c",
              SCRIPT,
              "script",
              Outcome.ROOT.resolve("cruet"),
              votes);
      process.waitFor(10, TimeUnit.MINUTES);
      Outcome outcome = launcher.finish(process);
      assertThat(outcome.status()).as(outcome.err()).isEqualTo(7);
      Map<String, String> said =
          Stream.of(outcome.out().split("(?m)^@"))
              .skip(1)
              .map(section -> section.split("\n", 2))
              .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1]));

      assertThat(said.get("doctor"))
          .contains("rxe0/1 is ACTIVE", "libdisni.so", "unlimited", "RDMA can be used here")
          .doesNotContain("remedy");
      assertThat(said.get("start")).contains("The cluster is ready");
      assertThat(said.get("bfs"))
          .isEqualTo(Outcome.of("", "run", "bfs", votes, "--source", 30).succeeded());
      Map<String, Double> ranks = valuesIn(said.get("pagerank"));
      assertThat(valuesIn(Outcome.of("", "run", "pagerank", votes, "--iterations", 10).succeeded()))
          .hasSameSizeAs(ranks)
          .allSatisfy(
              (name, rank) -> assertThat(ranks.get(name)).isCloseTo(rank, within(1e-9 * rank)));
      assertThat(
              Long.parseLong(said.get("after").strip())
                  - Long.parseLong(said.get("before").strip()))
          .as("packets of at most 4 KiB, for 103,689 edges each way")
          .isGreaterThan(2 * 103_689 * Integer.BYTES / 4096);
      assertThat(said.get("low"))
          .contains(
              "needs 2,097,152 KiB of locked memory, and the limit is 64 KiB",
              "ulimit -l",
              "status 1");
      assertThat(said.get("missing"))
          .contains("libdisni.so is missing", "libibverbs-dev", "status 1");
    }
  }

  private static Map<String, Double> valuesIn(String table) {
    assertThat(table).startsWith("vertex\t");
    return table
        .lines()
        .skip(1)
        .map(line -> line.split("\t"))
        .collect(Collectors.toMap(cells -> cells[0], cells -> Double.valueOf(cells[1])));
  }
}
