package io.cruet.graph.internal.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ThreadPoolTest {
  @Property(seed = "1", tries = 200)
  void everyNumberIsVisitedOnce(
      @ForAll @IntRange(max = 5000) int count,
      @ForAll @IntRange(min = 1, max = 5) int threads,
      @ForAll @IntRange(min = 1, max = 100) int grain) {
    AtomicIntegerArray visits = new AtomicIntegerArray(count);
    ThreadPool.RangeTask task =
        (thread, from, to) -> {
          assertThat(to - from).isBetween(1, grain);
          IntStream.range(from, to).forEach(visits::incrementAndGet);
        };
    try (ThreadPool pool = new ThreadPool(threads)) {
      pool.forRanges(count, grain, task);
      pool.forRangesOnDemand(count, grain, task);
    }
    assertThat(IntStream.range(0, count).map(visits::get)).allMatch(times -> times == 2);
  }

  @Test
  void aStalledThreadsShareIsStolen() {
    CountDownLatch others = new CountDownLatch(99);
    try (ThreadPool pool = new ThreadPool(2)) {
      pool.forEach(
          100,
          (thread, item) -> {
            if (item > 0) {
              others.countDown();
              return;
            }
            try {
              assertThat(others.await(20, TimeUnit.SECONDS)).isTrue();
            } catch (InterruptedException e) {
              throw new IllegalStateException(e);
            }
          });
    }
  }

  @Test
  void aFailureReachesTheCallerAndTheTeamLivesOn() {
    try (ThreadPool pool = new ThreadPool(3)) {
      assertThatThrownBy(() -> pool.forEach(100, (thread, item) -> Objects.checkIndex(item, 99)))
          .isInstanceOf(IndexOutOfBoundsException.class);
      AtomicInteger sum = new AtomicInteger();
      pool.forEach(100, (thread, item) -> sum.addAndGet(item));
      assertThat(sum).hasValue(4950);
    }
  }
}
