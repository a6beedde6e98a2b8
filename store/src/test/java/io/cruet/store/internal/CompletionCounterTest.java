package io.cruet.store.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.store.StoreException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class CompletionCounterTest {
  private final CompletionCounter completions = new CompletionCounter();

  @Test
  void aTransferThatNeverEndsFailsAtTheDeadline() {
    completions.expect();
    assertThatThrownBy(() -> completions.await(Duration.ofMillis(5)))
        .hasMessage("1 transfers were unfinished after 5 ms");
  }

  @Test
  void aFailureOnAnotherThreadReachesTheWaiterOnce() {
    StoreException failure = new StoreException(StoreException.Reason.SEALED, "sealed");
    completions.expect();
    completions.expect();
    new Thread(
            () -> {
              completions.fail(failure);
              completions.succeed();
            })
        .start();
    assertThatThrownBy(() -> completions.await(Duration.ofSeconds(10))).isSameAs(failure);
    completions.await(Duration.ZERO);
  }
}
