package io.cruet.client.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.client.Cluster;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.engine.PropertiesTest;
import io.cruet.client.internal.ClusterBrowser;
import io.cruet.client.support.InProcessCluster;
import io.cruet.graph.Explorer;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.internal.persistence.GraphPersister;
import io.cruet.graph.internal.persistence.PersistenceRequests;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Store;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurabilityTest {
  private static final PropertyInfo SCORE = PropertyInfo.ofVertices("score", PropertyType.LONG);

  @TempDir Path folder;

  private InProcessCluster start(String name) throws IOException {
    InProcessCluster live = new InProcessCluster(folder.resolve(name));
    live.started(new GraphPersister(live.settings, folder.resolve("data")));
    return live;
  }

  private static Map<String, Object> propertiesOfB(Cluster cluster) {
    try (Graph graph = cluster.graph("kept");
        Explorer explorer = graph.explore()) {
      return explorer.queries().vertex("b").properties();
    }
  }

  @Test
  @Tag("slow")
  void namedGraphsAndTheirPropertiesComeBackAndDroppedOnesDoNot() throws Exception {
    try (InProcessCluster live = start("first")) {
      live.addMasterAndWorkers();
      Cluster cluster = live.connect();
      Stream.of("kept", "dropped", "damaged")
          .forEach(name -> cluster.save(InProcessCluster.load(cluster, "a b / b c"), name));
      cluster.run(
          Job.of(PropertiesTest.Namer.class).withResultSavedAs("word"), cluster.graph("kept"));
      Explorer explorer = cluster.graph("kept").explore();
      try (var score = explorer.writableProperty(SCORE)) {
        explorer.vertex(explorer.idOf("b")).setLong(score, 7);
      }
      cluster.drop("dropped");
    }
    Path damaged =
        folder
            .resolve("data")
            .toFile()
            .listFiles((parent, name) -> name.startsWith("damaged"))[0]
            .toPath()
            .resolve("graph.cruet");
    Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), 40));
    try (InProcessCluster live = start("second")) {
      assertThatThrownBy(
              () ->
                  PersistenceRequests.await(
                      live.started(new ZooKeeperSession(live.settings)), PersistenceRequests.ALL))
          .hasMessageContaining(damaged + ": it is cut off");
      Cluster cluster = live.connect();
      assertThat(cluster.graphs()).containsExactly("kept");
      assertThat(propertiesOfB(cluster)).isEqualTo(Map.of("word", "éb", "score", 7L));
      assertThat(damaged).exists();

      Graph before = cluster.graph("kept");
      live.servers.get(0).close();
      InProcessCluster.await(() -> !((ClusterBrowser) cluster).isSavedAs(before, "kept"));
      assertThat(propertiesOfB(cluster)).containsEntry("score", 7L);
    }
  }

  @Test
  void aWriterWhoseSessionEndedIsFencedByTheNext() throws Exception {
    try (InProcessCluster live = new InProcessCluster(folder);
        ClusterLink lapsed = new ClusterLink(live.settings);
        Store next = Store.connect(folder)) {
      Mapping<byte[]> mapping =
          lapsed.store().namespace("n").allocate("r", ElementType.BYTE, 1, "test").map();
      assertThat(lapsed.store().namespace("n").lease("l")).isPresent();
      assertThat(next.namespace("n").lease("l")).isEmpty();
      lapsed.zooKeeper().close();
      next.namespace("n").lease("l").orElseThrow().close();
      assertThatThrownBy(() -> mapping.write(0, new byte[1], 0, 1))
          .hasMessageContaining("is fenced");
    }
  }
}
