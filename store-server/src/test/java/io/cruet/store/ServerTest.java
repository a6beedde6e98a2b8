package io.cruet.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.server.internal.StoreServer;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.RegionName;
import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.config.ClusterSecret;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.remote.RemoteTransport;
import io.cruet.store.internal.wire.WireProtocol;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.SaslLogins;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerTest {
  private static final int BYTES = 1 << 20;

  @TempDir Path folder;

  private TestServers servers;
  private StoreServer server;

  @BeforeEach
  void start() {
    servers = new TestServers(folder, TransportKind.TCP);
    server = servers.add(BYTES, 8);
  }

  @AfterEach
  void stop() {
    servers.close();
  }

  /** A client that says just what a test tells it to. */
  private final class Raw implements AutoCloseable {
    private final Socket socket = new Socket("127.0.0.1", server.id().port());

    Raw() throws IOException {
      socket.setSoTimeout(20_000);
    }

    /** Returns the reply from its code on, or nothing if the server hangs up. */
    Optional<ByteBuf> send(ByteBuf frame) {
      try {
        socket.getOutputStream().write(frame.array(), 0, frame.writerIndex());
        DataInputStream in = new DataInputStream(socket.getInputStream());
        return Optional.of(Unpooled.wrappedBuffer(in.readNBytes(in.readInt())));
      } catch (IOException e) {
        assertThat(e).isNotInstanceOf(SocketTimeoutException.class);
        return Optional.empty();
      }
    }

    ByteBuf hello(int version) {
      return send(WireProtocol.finish(
              WireProtocol.writeText(
                      WireProtocol.Op.HELLO.start().writeInt(WireProtocol.MAGIC).writeInt(version),
                      "raw")
                  .writeZero(WireProtocol.NONCE_BYTES),
              0))
          .orElseThrow();
    }

    Raw prove() {
      byte[] proof =
          TestServers.SECRET.prove(
              "client",
              new byte[WireProtocol.NONCE_BYTES],
              WireProtocol.readToken(hello(WireProtocol.VERSION).skipBytes(1)),
              "raw".getBytes(UTF_8));
      assertThat(
              send(WireProtocol.finish(WireProtocol.Op.PROVE.start().writeBytes(proof), 0))
                  .orElseThrow()
                  .readByte())
          .isEqualTo(WireProtocol.OK);
      return this;
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }

  private ClusterSettings withSecret(String secret) {
    return new ClusterSettings(
        servers.settings.zookeeper(),
        "/test",
        new ClusterSecret(secret),
        true,
        TransportKind.TCP,
        null,
        RecoveryTimeouts.DEFAULT);
  }

  @Test
  void aWrongSecretIsRefusedByZooKeeperAndByTheServer() {
    ClusterSettings wrong = withSecret("another secret altogether");
    assertThatThrownBy(() -> new ClusterLink(wrong)).hasMessageContaining("has refused the secret");
    assertThatThrownBy(() -> new RemoteTransport(wrong).connect(server.id().toString(), "c"))
        .hasMessageContaining("has refused the secret");
  }

  @Test
  void nodesAreOpenOnlyToTheClustersUser() throws Exception {
    try (ClusterLink link = servers.link("c", 256)) {
      link.store().namespace("n").allocate("r", ElementType.BYTE, 1, "test");
      for (String path : List.of("/", "/version", "/servers", "/names/_n", "/names/_n/_r")) {
        assertThat(link.zooKeeper().curator().getACL().forPath(path))
            .as(path)
            .singleElement()
            .matches(
                acl ->
                    acl.getId().getScheme().equals("sasl")
                        && acl.getId().getId().equals(SaslLogins.userOf(TestServers.SECRET)));
      }
    }
  }

  @Test
  void anotherVersionIsRefusedByName() throws Exception {
    try (Raw raw = new Raw();
        ClusterLink link = servers.link("c", 256)) {
      assertThat(raw.hello(7).toString(UTF_8))
          .contains("speaks protocol version 1, and this client speaks version 7");
      link.zooKeeper().curator().setData().forPath("/version", "2".getBytes(UTF_8));
      assertThatThrownBy(() -> servers.link("d", 256))
          .hasMessageContaining("speaks protocol version 2, and this release speaks version 1");
    }
  }

  @Test
  void nothingIsServedBeforeTheProof() throws IOException {
    try (Raw raw = new Raw()) {
      assertThat(
              raw.send(WireProtocol.finish(WireProtocol.Op.FREE_BYTES.start(), 0))
                  .orElseThrow()
                  .toString(UTF_8))
          .contains("refused");
      assertThat(raw.send(WireProtocol.finish(WireProtocol.Op.FREE_BYTES.start(), 0))).isEmpty();
    }
  }

  @Test
  void aGarbledFrameClosesOnlyItsOwnConnection() throws IOException {
    try (ClusterLink link = servers.link("c", 256)) {
      Mapping<int[]> mapping =
          link.store().namespace("n").allocate("r", ElementType.INT, 4, "test").map();
      mapping.write(0, new int[] {1, 2, 3, 4}, 0, 4);
      long id = link.catalog().ids().iterator().next();
      List<ByteBuf> garbled =
          Stream.of(
                  WireProtocol.Op.READ.start().writeLong(id).writeLong(12).writeInt(5),
                  WireProtocol.Op.READ.start().writeLong(id).writeLong(-4).writeInt(4),
                  WireProtocol.Op.READ.start().writeLong(id).writeLong(0).writeInt(-1),
                  WireProtocol.Op.WRITE
                      .start()
                      .writeLong(id)
                      .writeLong(Long.MAX_VALUE - 1)
                      .writeInt(9),
                  WireProtocol.Op.WRITE.start().writeLong(id).writeLong(14).writeInt(9),
                  WireProtocol.writeText(WireProtocol.Op.ALLOCATE.start().writeLong(1), "n")
                      .writeLong(-1),
                  WireProtocol.Op.SEAL.start(),
                  WireProtocol.Op.HELLO.start(),
                  Unpooled.buffer().writeInt(0).writeByte(99))
              .map(frame -> WireProtocol.finish(frame, 0))
              .toList();
      for (ByteBuf frame :
          Stream.concat(
                  garbled.stream(),
                  Stream.of(
                      Unpooled.buffer().writeInt(Integer.MAX_VALUE),
                      Unpooled.buffer().writeInt(-5)))
              .toList()) {
        try (Raw raw = new Raw()) {
          assertThat(raw.prove().send(frame)).isEmpty();
        }
      }
      try (Raw raw = new Raw()) {
        assertThat(raw.send(Unpooled.copiedBuffer("GET / HTTP/1.1\r\n\r\n", UTF_8))).isEmpty();
      }
      int[] seen = new int[4];
      mapping.read(0, seen, 0, 4);
      assertThat(seen).containsExactly(1, 2, 3, 4);
      assertThat(link.store().freeBytes()).isEqualTo(BYTES - 16);
    }
  }

  @Test
  void aConnectionPastTheLimitIsToldSo() throws IOException {
    List<Raw> open = new ArrayList<>();
    while (open.size() < 8) {
      open.add(new Raw().prove());
    }
    try (Store store = servers.link("c", 256).store()) {
      assertThatThrownBy(store::freeBytes).hasMessageContaining("its limit of 8 connections");
    }
    for (Raw raw : open) {
      raw.close();
    }
  }

  @Test
  void aClientThatDiesHoldsNothingAndLosesNothingThatHasAnOwner() {
    ClusterLink dying = servers.link("dying", 256);
    dying
        .store()
        .namespace("n")
        .allocate("kept", ElementType.BYTE, 10, "job")
        .map()
        .write(0, new byte[] {7}, 0, 1);
    dying.store().namespace("n").allocate("read", ElementType.BYTE, 100, "old");
    dying.store().namespace("n").release("old");
    String imported = dying.holds().create("import", "dying");
    dying.store().namespace(imported).allocate("half", ElementType.BYTE, 1000, "graph");
    try (ClusterLink link = servers.link("c", 256)) {
      assertThat(link.store().freeBytes()).isEqualTo(BYTES - 1110);
      dying.zooKeeper().close();
      TestServers.await(() -> link.store().freeBytes() == BYTES - 10);
      link.store().namespace(imported).allocate("late", ElementType.BYTE, 50, "graph").close();
      TestServers.await(() -> link.store().freeBytes() == BYTES - 10);
      byte[] seen = new byte[1];
      link.store().namespace("n").open("kept", ElementType.BYTE).map().read(0, seen, 0, 1);
      assertThat(seen).containsExactly(7);
    }
  }

  @Test
  void anExtentWhoseClientDiedBeforeCataloguingItIsFreedSoon() {
    try (RemoteTransport transport = new RemoteTransport(servers.settings);
        ServerConnection watcher = transport.connect(server.id().toString(), "watcher")) {
      try (ServerConnection dying = transport.connect(server.id().toString(), "dying")) {
        dying.allocate(
            new RegionDescriptor(1, new RegionName("n", "a"), ElementType.BYTE, 8, 8, List.of()),
            8);
      }
      watcher.allocate(
          new RegionDescriptor(2, new RegionName("n", "b"), ElementType.BYTE, 5, 8, List.of()), 5);
      TestServers.await(() -> watcher.freeBytes() == BYTES - 5);
    }
  }

  @Test
  void rdmaIsRefusedWithAReasonWhereItCannotWork() {
    assertThatThrownBy(() -> new ClusterLink(servers.settings.withTransport(TransportKind.RDMA)))
        .hasMessageContaining("the transport rdma cannot work: ");
  }

  @Test
  void memoryOutlivesZooKeepersRestartButNotItsServers() {
    try (ClusterLink link = servers.link("c", 256)) {
      Mapping<byte[]> mapping =
          link.store().namespace("n").allocate("r", ElementType.BYTE, 10, "test").map();
      mapping.write(0, new byte[] {7}, 0, 1);
      servers.restartZooKeeper();
      byte[] seen = new byte[1];
      link.store().namespace("n").open("r", ElementType.BYTE).map().read(0, seen, 0, 1);
      assertThat(seen).containsExactly(7);
      assertThatThrownBy(
              () ->
                  new StoreServer(
                      servers.settings,
                      new StoreServer.Options("127.0.0.1", server.id().port(), BYTES, 8)))
          .hasMessageContaining("cannot listen on 127.0.0.1:" + server.id().port());
      servers.stores.remove(0).close();
      assertThatThrownBy(() -> mapping.read(0, seen, 0, 1))
          .hasMessageContaining("cannot be reached");
      servers.stores.add(
          new StoreServer(
              servers.settings,
              new StoreServer.Options("127.0.0.1", server.id().port(), BYTES, 8)));
      assertThatThrownBy(() -> mapping.read(0, seen, 0, 1))
          .hasMessageContaining("has been restarted");
    }
  }

  @Test
  void aConnectionFileIsAllThatTheLibraryNeeds() throws IOException {
    Files.writeString(folder.resolve("secret"), "a secret for the tests\r\n");
    String first =
        new String(
            getClass().getResourceAsStream("/formats/cluster-1.properties").readAllBytes(), UTF_8);
    Path file =
        Files.writeString(
            folder.resolve("cluster.properties"),
            first.replace("127.0.0.1:2181", servers.settings.zookeeper()));
    try (Store store = Store.connect(folder)) {
      assertThat(store.freeBytes()).isEqualTo(BYTES);
    }
    Files.writeString(file, "zookeeper=a:1\nsecret=hunter2hunter2hunter2");
    assertThatThrownBy(() -> Store.connect(file))
        .hasMessageContaining("line 2")
        .hasMessageNotContaining("hunter2");
    Files.writeString(file, "version=2\nnew=1");
    assertThatThrownBy(() -> Store.connect(file)).hasMessageContaining("it has version 2");
  }
}
