package io.cruet.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.store.internal.config.TransportKind;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

abstract class RemoteContract extends TransportContract {
  @TempDir Path folder;

  private TestServers servers;

  abstract TransportKind transport();

  @Override
  Store connect(String client) {
    if (servers == null) {
      servers = new TestServers(folder, transport());
      IntStream.range(0, SERVERS).forEach(i -> servers.add(SERVER_BYTES, 100));
    }
    return servers.link(client, CHUNK_BYTES).store();
  }

  @Override
  void closeServers() {
    if (servers != null) {
      servers.close();
    }
  }

  @Test
  void theTransportThatWasAskedForIsUsed() {
    try (Store store = connect("c")) {
      assertThat(store.namespace("n").allocate("r", ElementType.BYTE, 1, "test").map().transports())
          .containsExactly(transport().toString());
    }
  }

  @Test
  void aServerThatJoinsTakesWhatTheOthersCannotAndThreadsShareIt() {
    servers.add(1 << 25, 100);
    try (Store store = servers.link("big", 1 << 21).store()) {
      long[] data = new Random(3).longs(3 << 20).toArray();
      long[] seen = new long[data.length];
      Mapping<long[]> mapping =
          store.namespace("n").allocate("r", ElementType.LONG, data.length, "test").map();
      IntStream.range(0, 3).parallel().forEach(i -> mapping.write(i << 20, data, i << 20, 1 << 20));
      IntStream.range(0, 6).parallel().forEach(i -> mapping.read(i << 19, seen, i << 19, 1 << 19));
      assertThat(Arrays.mismatch(seen, data)).isEqualTo(-1);
    }
  }
}
