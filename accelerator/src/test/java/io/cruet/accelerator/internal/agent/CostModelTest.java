package io.cruet.accelerator.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CostModelTest {
  @Test
  void aLineIsFittedThroughTwoBlocks() {
    assertThat(
            CostModel.fit(
                new CostModel.Sample(100, 7, 5200, 9),
                new CostModel.Sample(10_000, 5000, 25_000, 2500)))
        .isEqualTo(new CostModel(0.5, 5000, 2, 0.25));
  }

  /** Where computing is the slowest stage, the paper's lemma gives the best size in closed form. */
  @Property(seed = "1", tries = 100)
  void theSizeIsWithinAFactorOfTwoOfThePapers(
      @ForAll @IntRange(min = 1000, max = 1_000_000) int call,
      @ForAll @IntRange(min = 1, max = 9) int tenths) {
    long weight = 1 << 28;
    double best = Math.sqrt((double) call * weight / (tenths / 10.0 + 0.2));
    assertThat((double) new CostModel(tenths / 10.0, call, 1, 0.2).bestSize(weight, weight))
        .isBetween(best / 2, 2 * best);
  }
}
