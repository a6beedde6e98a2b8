package io.cruet.graph.internal.storage.cache;

import static io.cruet.graph.internal.storage.cache.BlockCursor.intAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.store.ElementType;
import io.cruet.store.Region;
import io.cruet.store.Store;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClockCacheTest {
  private static final int LENGTH = 1000;
  private static final int BLOCK = 16;

  private final ClockCache cache =
      ClockCache.copying(4 * BLOCK * Integer.BYTES, BLOCK * Integer.BYTES);
  private final BlockArray<int[]> array = new BlockArray<>(counting(Store.local(1 << 20)), cache);

  private static Region<int[]> counting(Store store) {
    Region<int[]> region = store.namespace("n").allocate("r", ElementType.INT, LENGTH, "test");
    region.map().write(0, IntStream.range(0, LENGTH).toArray(), 0, LENGTH);
    region.seal();
    return region;
  }

  private void touch(int block) {
    try (BlockCursor<int[]> cursor = array.cursor()) {
      assertThat(intAt(cursor, block * BLOCK)).isEqualTo(block * BLOCK);
    }
  }

  @Test
  void threadsReadRightValuesWithinTheBudget() {
    try (ThreadPool pool = new ThreadPool(3)) {
      pool.forEach(
          30,
          (thread, seed) -> {
            try (BlockCursor<int[]> cursor = array.cursor()) {
              new Random(seed)
                  .ints(2000, 0, LENGTH)
                  .forEach(i -> assertThat(intAt(cursor, i)).isEqualTo(i));
              assertThat(cache.counts().bytes()).isLessThanOrEqualTo(256);
            }
          });
    }
    assertThat(cache.counts().evictions()).isGreaterThan(10_000);
  }

  @Test
  void aBlockInUseGetsASecondChance() {
    for (int block = 10; block < 50; block += 2) {
      touch(0);
      touch(block);
    }
    assertThat(cache.counts().misses()).isEqualTo(21);
  }

  @Test
  void aPinnedBlockIsNeverEvicted() {
    BlockCursor<int[]> pinned = array.cursor();
    pinned.seek(5);
    IntStream.range(1, 40).forEach(this::touch);
    assertThat(pinned.array()).startsWith(0, 1, 2);
  }

  @Test
  void aScanMissesOnlyUntilPrefetchingStarts() {
    int[] all = new int[LENGTH];
    array.cursor().copy(0, all, 0, LENGTH);
    assertThat(all).isEqualTo(IntStream.range(0, LENGTH).toArray());
    assertThat(cache.counts().misses()).isEqualTo(2);
  }

  @Test
  void pinningEverythingIsRefusedInPlainWords() {
    IntStream.range(0, 4).forEach(block -> array.cursor().seek(block * BLOCK));
    assertThatThrownBy(() -> touch(9))
        .hasMessageContaining("all 4 blocks in its 256 bytes are pinned");
    array.close();
    assertThat(cache.counts().bytes()).isZero();
  }

  @Test
  void aLocalRegionIsBorrowedAndNotCopied() {
    ClockCache borrowing = ClockCache.borrowing(0);
    Region<int[]> region = counting(Store.local(1 << 20));
    BlockCursor<int[]> cursor = new BlockArray<>(region, borrowing).cursor();
    assertThat(intAt(cursor, 999)).isEqualTo(999);
    assertThat(cursor.array()).isSameAs(region.map().borrow(0));
    assertThat(borrowing.counts().bytes()).isZero();
  }
}
