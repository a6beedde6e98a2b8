package io.cruet.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.store.StoreException.Reason;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every transport must do. A transport's test extends this and says how to connect. */
abstract class TransportContract {
  static final int SERVERS = 3;
  static final int CHUNK_BYTES = 256;
  static final long SERVER_BYTES = 1 << 16;

  private Store store;
  private Namespace space;

  /** Connects to this test's store, which has the servers and chunks that the constants give. */
  abstract Store connect(String client);

  @BeforeEach
  void open() {
    store = connect("first");
    space = store.namespace("space");
  }

  @AfterEach
  void close() {
    if (store != null) {
      store.close();
    }
    closeServers();
  }

  void closeServers() {}

  @Test
  void randomTransfersAcrossChunksBehaveLikeOneArray() {
    Random random = new Random(1);
    for (int round = 0; round < 12; round++) {
      int[] model = new int[random.nextInt(1000)];
      Region<int[]> region = space.allocate("r", ElementType.INT, model.length, "test");
      Mapping<int[]> mapping = region.map();
      for (int step = 0; step < 20; step++) {
        int offset = random.nextInt(model.length + 1);
        int count = random.nextInt(model.length - offset + 1);
        int[] data = random.ints(count + 2).toArray();
        mapping.write(offset, data, 2, count);
        System.arraycopy(data, 2, model, offset, count);
        int[] seen = new int[model.length];
        mapping.read(0, seen, 0, seen.length);
        assertThat(seen).isEqualTo(model);
      }
      region.release();
    }
    assertThat(store.freeBytes()).isEqualTo(SERVERS * SERVER_BYTES);
  }

  @Test
  void aBatchCarriesManyTransfersToAnotherClient() {
    Mapping<long[]> mapping = space.allocate("r", ElementType.LONG, 500, "test").map();
    long[] data = new Random(2).longs(500).toArray();
    Batch batch = new Batch();
    for (int at = 0; at < 500; at += 50) {
      mapping.write(at, data, at, 50, batch);
    }
    batch.await();
    try (Store other = connect("second")) {
      long[] seen = new long[500];
      other.namespace("space").open("r", ElementType.LONG).map().read(0, seen, 0, 500, batch);
      batch.await();
      assertThat(seen).isEqualTo(data);
    }
  }

  @Test
  void aRegionCanBeLargerThanAnyServer() {
    int length = (int) (SERVER_BYTES * SERVERS);
    Mapping<byte[]> mapping = space.allocate("r", ElementType.BYTE, length, "test").map();
    mapping.write(length - 1, new byte[] {7}, 0, 1);
    assertThat(byteAt(mapping, length - 1)).isEqualTo(7);
    assertThat(store.freeBytes()).isZero();
  }

  @Test
  void aRefusedAllocationTakesNothing() {
    assertRefused(
        Reason.FULL,
        () ->
            space.allocate(
                "r", ElementType.BYTE, SERVER_BYTES * SERVERS + 2L * CHUNK_BYTES, "test"));
    space.allocate("r", ElementType.BYTE, 10, "test");
    assertRefused(Reason.EXISTS, () -> space.allocate("r", ElementType.BYTE, 5000, "test"));
    assertRefused(Reason.FULL, () -> store.namespace("other").reserve(SERVER_BYTES * SERVERS));
    assertThat(store.freeBytes()).isEqualTo(SERVERS * SERVER_BYTES - 10);
  }

  @Test
  void reservedMemoryIsKeptForItsNamespace() {
    space.reserve(SERVER_BYTES * SERVERS);
    assertRefused(
        Reason.FULL, () -> store.namespace("other").allocate("r", ElementType.BYTE, 1, "test"));
    space.allocate("r", ElementType.BYTE, 3000, "test");
    space.unreserve();
    assertThat(store.freeBytes()).isEqualTo(SERVERS * SERVER_BYTES - 3000);
  }

  @Test
  void reusedMemoryIsZeroedAndOutOfReachOfOldMappings() {
    byte[] ones = new byte[2048];
    Arrays.fill(ones, (byte) 1);
    Region<byte[]> old = space.allocate("r", ElementType.BYTE, 2048, "test");
    Mapping<byte[]> stale = old.map();
    stale.write(0, ones, 0, 2048);
    old.release();
    Mapping<byte[]> fresh = space.allocate("r", ElementType.BYTE, 2048, "test").map();
    assertRefused(Reason.MISSING, () -> stale.write(0, ones, 0, 2048));
    fresh.read(0, ones, 0, 2048);
    assertThat(ones).containsOnly(0);
  }

  @Test
  void aRegionOutlivesItsWriterAndIsFreedAfterItsOwnerAndLastReader() {
    try (Store writer = connect("writer")) {
      writer
          .namespace("space")
          .allocate("r", ElementType.BYTE, 100, "job")
          .map()
          .write(3, new byte[] {9}, 0, 1);
    }
    try (Store reader = connect("reader")) {
      Mapping<byte[]> mapping = reader.namespace("space").open("r", ElementType.BYTE).map();
      space.release("someone-else");
      assertThat(space.regions()).containsExactly("r");
      space.release("job");
      assertRefused(Reason.MISSING, () -> space.open("r", ElementType.BYTE));
      assertThat(byteAt(mapping, 3)).isEqualTo(9);
      assertThat(store.freeBytes()).isEqualTo(SERVERS * SERVER_BYTES - 100);
    }
    assertThat(store.freeBytes()).isEqualTo(SERVERS * SERVER_BYTES);
  }

  @Test
  void freeingAnOldRegionSparesANewOneOfTheSameName() {
    Region<byte[]> old = space.allocate("r", ElementType.BYTE, 100, "job");
    space.release("job");
    space.allocate("r", ElementType.BYTE, 7, "job");
    old.release();
    assertThat(space.open("r", ElementType.BYTE).length()).isEqualTo(7);
  }

  @Test
  void aSealedRegionRefusesWritesThroughEarlierMappings() {
    Region<byte[]> region = space.allocate("r", ElementType.BYTE, 1000, "test");
    Mapping<byte[]> mapping = region.map();
    mapping.write(900, new byte[] {4}, 0, 1);
    region.seal();
    assertRefused(Reason.SEALED, () -> mapping.write(900, new byte[] {5}, 0, 1));
    assertThat(byteAt(mapping, 900)).isEqualTo(4);
  }

  @Test
  void noWriteOfAFencedClientLandsAfterTheFence() throws Exception {
    Mapping<long[]> mine = space.allocate("r", ElementType.LONG, 1, "test").map();
    try (Store zombie = connect("zombie")) {
      Mapping<long[]> theirs = zombie.namespace("space").open("r", ElementType.LONG).map();
      CountDownLatch writing = new CountDownLatch(1);
      CompletableFuture<Void> writer =
          CompletableFuture.runAsync(
              () -> {
                for (long i = 1; i < 1_000_000_000; i++) {
                  theirs.write(0, new long[] {i}, 0, 1);
                  writing.countDown();
                }
              });
      assertThat(writing.await(10, TimeUnit.SECONDS)).isTrue();
      store.fence("zombie");
      mine.write(0, new long[] {-1}, 0, 1);
      assertThatThrownBy(() -> writer.get(10, TimeUnit.SECONDS))
          .hasMessageContaining("zombie is fenced");
    }
    long[] seen = new long[1];
    mine.read(0, seen, 0, 1);
    assertThat(seen).containsExactly(-1);
  }

  @Test
  void writesThroughACopyOnWriteMappingAreSeenByNobodyElse() {
    Region<byte[]> region = space.allocate("r", ElementType.BYTE, 1000, "test");
    region.map().write(255, new byte[] {1, 2, 3}, 0, 3);
    region.seal();
    Mapping<byte[]> mine = region.mapCopyOnWrite();
    mine.write(256, new byte[] {9}, 0, 1);
    mine.write(999, new byte[] {8}, 0, 1);
    assertThat(IntStream.of(255, 256, 257, 999).map(at -> byteAt(mine, at)))
        .containsExactly(1, 9, 3, 8);
    try (Store other = connect("second")) {
      Region<byte[]> theirs = other.namespace("space").open("r", ElementType.BYTE);
      assertThat(Stream.of(theirs.map(), theirs.mapCopyOnWrite(), region.map()))
          .allMatch(mapping -> byteAt(mapping, 256) == 2 && byteAt(mapping, 999) == 0);
    }
  }

  @Test
  void oneClientAtATimeHoldsALock() {
    Mapping<byte[]> counter = space.allocate("r", ElementType.BYTE, 1, "test").map();
    try (Store other = connect("second")) {
      Function<Store, Runnable> adding =
          client ->
              () ->
                  IntStream.range(0, 20)
                      .forEach(
                          i ->
                              client
                                  .namespace("space")
                                  .exclusively(
                                      "lock",
                                      () ->
                                          counter.write(
                                              0,
                                              new byte[] {(byte) (byteAt(counter, 0) + 1)},
                                              0,
                                              1)));
      CompletableFuture<Void> theirs = CompletableFuture.runAsync(adding.apply(other));
      adding.apply(store).run();
      theirs.join();
    }
    assertThat(byteAt(counter, 0)).isEqualTo(40);
  }

  @Test
  void misuseIsNamed() {
    Mapping<int[]> mapping = space.allocate("r", ElementType.INT, 10, "test").map();
    assertThatThrownBy(() -> mapping.read(8, new int[5], 0, 5))
        .hasMessage("5 elements at offset 8 lie outside region space/r, whose length is 10");
    assertThatThrownBy(() -> space.open("r", ElementType.LONG))
        .hasMessage("region space/r holds int, not long");
    assertThatThrownBy(() -> store.namespace("a/b")).hasMessageContaining("no slash");
  }

  private static int byteAt(Mapping<byte[]> mapping, long offset) {
    byte[] one = new byte[1];
    mapping.read(offset, one, 0, 1);
    return one[0];
  }

  private static void assertRefused(Reason reason, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            StoreException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }
}
