package io.cruet.worker.internal.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.MethodHandles;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class FreshCopiesTest {
  static final class Echo implements Supplier<String> {
    private final String word;

    Echo(String word) {
      this.word = word;
    }

    @Override
    public String get() {
      return word;
    }
  }

  @Test
  void eachProgramGetsOneCopyOfItsOwn() {
    FreshCopies<Object> copies =
        new FreshCopies<>(MethodHandles.lookup(), Object.class, Echo.class);
    Object first = copies.create(String.class, true, "a");
    assertThat(((Supplier<?>) first).get()).isEqualTo("a");
    assertThat(first.getClass())
        .isNotSameAs(Echo.class)
        .isSameAs(copies.create(String.class, true, "b").getClass())
        .isNotSameAs(copies.create(Long.class, true, "c").getClass());
    assertThat(copies.create(String.class, false, "d")).isInstanceOf(Echo.class);
  }
}
