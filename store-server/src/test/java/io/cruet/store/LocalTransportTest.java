package io.cruet.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.store.internal.local.InProcessTransport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LocalTransportTest extends TransportContract {
  private final InProcessTransport pool =
      new InProcessTransport(SERVERS, SERVER_BYTES, CHUNK_BYTES);

  @Override
  Store connect(String client) {
    return pool.connect(client);
  }

  @Test
  void onlyASealedRegionLendsItsChunks() {
    Region<int[]> region = connect("c").namespace("n").allocate("r", ElementType.INT, 200, "test");
    Mapping<int[]> mapping = region.map();
    mapping.write(0, IntStream.range(0, 200).toArray(), 0, 200);
    assertThat(mapping.borrow(70)).isNull();
    region.seal();
    assertThat(mapping.borrow(70)).isSameAs(mapping.borrow(127)).startsWith(64, 65);
    assertThat(mapping.borrow(199)).containsExactly(192, 193, 194, 195, 196, 197, 198, 199);
  }

  @Test
  void offsetsReachPastThirtyTwoBits() {
    try (Store store = Store.local(1L << 40)) {
      Mapping<byte[]> mapping =
          store.namespace("n").allocate("r", ElementType.BYTE, 1L << 34, "test").map();
      long edge = 3L << 32;
      mapping.write(edge - 1, new byte[] {1, 2}, 0, 2);
      byte[] seen = new byte[4];
      mapping.read(edge - 1, seen, 0, 2);
      mapping.read((1L << 32) - 1, seen, 2, 2);
      assertThat(seen).containsExactly(1, 2, 0, 0);
    }
  }
}
