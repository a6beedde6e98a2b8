package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.containers.Container;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.Transferable;
import org.testcontainers.lifecycle.Startables;

/** Our image as a cluster, by Testcontainers and by Compose. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ContainersIT {
  private static final String KITCHEN = "/opt/cruet/examples/kitchen.txt";

  /**
   * Each vertex adds up what it is sent. It holds up superstep 3 for as long as its container has a
   * certain file.
   */
  private static final String HELD =
      """
      import io.cruet.api.*;

      public class Held extends LongVertex {
        @Override public void compute(LongMessages messages) {
          while (superstep() == 3 && new java.io.File("/tmp/hold").exists()) {
            new java.io.File("/tmp/held").mkdir();
            java.util.concurrent.locks.LockSupport.parkNanos(10_000_000);
          }
          while (messages.hasNext()) setValue(value() + messages.next());
          if (superstep() < 6) sendToNeighbors(value() + name().length());
          else voteToHalt();
        }
      }
      """;

  private DockerEngine engine;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    engine = new DockerEngine(folder);
    engine.buildImage();
  }

  @AfterAll
  void stop() throws Exception {
    if (engine != null) {
      engine.close();
    }
  }

  private static GenericContainer<?> daemon(Network network, String name, String command) {
    return new GenericContainer<>(DockerEngine.IMAGE)
        .withImagePullPolicy(image -> false)
        .withNetwork(network)
        .withNetworkAliases(name)
        .withCopyToContainer(
            Transferable.of("zookeeper=zookeeper:2181\ntransport=tcp\nsession-seconds=4\n"),
            "/etc/cruet/cluster.properties")
        .withCopyToContainer(Transferable.of("a secret for this test alone"), "/etc/cruet/secret")
        .withEnv(
            Map.of(
                "CRUET_CLUSTER",
                "/etc/cruet",
                "CRUET_MONITOR_PORT",
                "9178",
                "CRUET_PATIENCE",
                "3",
                "JAVA_OPTS",
                Shell.QUICK))
        .withCommand(command)
        .waitingFor(Wait.forSuccessfulCommand("/opt/cruet/deploy/image/ready 9178"));
  }

  private static String inside(GenericContainer<?> container, String script) throws Exception {
    Container.ExecResult result = container.execInContainer("bash", "-ec", script);
    assertThat(result.getExitCode()).as(result.getStderr()).isZero();
    return result.getStdout();
  }

  @Test
  void aJobGivesTheRightAnswerThoughAWorkersContainerIsKilled() throws Exception {
    try (Network network = Network.newNetwork();
        GenericContainer<?> zookeeper =
            daemon(network, "zookeeper", "zookeeper --listen 0.0.0.0 --data data");
        GenericContainer<?> store =
            daemon(network, "store", "store-server --host store --memory 64M")
                .dependsOn(zookeeper);
        GenericContainer<?> master =
            daemon(network, "master", "master")
                .dependsOn(zookeeper)
                .withCopyToContainer(Transferable.of(HELD), "/tmp/Held.java");
        GenericContainer<?> survivor =
            daemon(network, "survivor", "worker --threads 1").dependsOn(zookeeper);
        GenericContainer<?> victim =
            daemon(network, "victim", "worker --threads 1").dependsOn(zookeeper)) {
      Startables.deepStart(store, master, survivor, victim).get(3, TimeUnit.MINUTES);
      assertThat(inside(victim, "test ! -e /opt/cruet/secret; touch /tmp/hold; id -u"))
          .isEqualTo("10001\n");
      assertThat(inside(victim, "cruet doctor || true")).contains("/opt/cruet/native");

      String job = inside(master, "cruet run /tmp/Held.java " + KITCHEN + " --detach").strip();
      Shell.await(() -> victim.execInContainer("test", "-e", "/tmp/held").getExitCode() == 0);
      victim.getDockerClient().killContainerCmd(victim.getContainerId()).exec();

      assertThat(inside(master, "cruet result " + job + " --stats stats.json"))
          .hasLineCount(20)
          .isEqualTo(inside(master, "CRUET_CLUSTER= cruet run /tmp/Held.java " + KITCHEN));
      assertThat(inside(master, "cat stats.json")).containsPattern("\"recoveries\" ?: ?1\\b");
    }
  }

  @Test
  void theComposeFileBringsUpAClusterThatRunsJobsAndAnswersOnItsPort() throws Exception {
    Shell shell = engine.shell;
    shell.needs("docker-compose", "curl");
    shell.environment.putAll(
        Map.of(
            "COMPOSE_FILE",
            engine.archive.resolve("deploy/compose.yaml").toString(),
            "CRUET_IMAGE",
            DockerEngine.IMAGE,
            "CONTAINER_JAVA_OPTS",
            Shell.QUICK));
    try {
      shell.run("docker-compose up -d");
      Shell.await(() -> shell.run("docker ps -q --filter health=healthy").lines().count() == 7);
      String token = shell.run("docker-compose exec -T service cat /etc/cruet/token").strip();
      shell.run(
          "docker-compose exec -T service cruet import - --name kitchen"
              + " <\"$1/examples/kitchen.txt\"",
          engine.archive);
      assertThat(
              engine.runBeside(
                  """
                  api() { curl -fsS --noproxy '*' -H 'Authorization: Bearer %s' "http://127.0.0.1:7878/api/$1" "${@:2}"; }
                  api jobs -d '{"program": "bfs", "graph": "kitchen", "source": "flour"}'
                  api 'jobs/1?wait=60'
                  api jobs/1/result
                  """
                      .formatted(token)))
          .contains("{\"vertex\":\"bread\",\"depth\":1.0}");
    } finally {
      shell.run("docker ps -aq | xargs -r docker rm -f");
    }
  }
}
