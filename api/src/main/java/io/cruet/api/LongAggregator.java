package io.cruet.api;

import io.cruet.api.internal.AggregatorSlot;
import io.cruet.api.internal.Declarations;
import java.util.function.LongBinaryOperator;

/**
 * A {@code long} that all vertices add to in one superstep, and read in the next. Pass it to {@link
 * VertexProgram#declare}.
 */
public final class LongAggregator extends Declaration {
  private final LongCombiner combiner;
  private final AggregatorSlot slot;

  private LongAggregator(LongCombiner combiner, AggregatorSlot slot) {
    this.combiner = combiner;
    this.slot = slot;
  }

  /** Returns an aggregator whose total is {@code identity} when nothing has been added. */
  public static LongAggregator of(String name, long identity, LongCombiner combiner) {
    LongBinaryOperator onWords = combiner::combine;
    return new LongAggregator(combiner, new AggregatorSlot(name, identity, onWords, false));
  }

  public static LongAggregator sum(String name) {
    return of(name, 0, LongCombiner.SUM);
  }

  public static LongAggregator min(String name) {
    return of(name, Long.MAX_VALUE, LongCombiner.MIN);
  }

  public static LongAggregator max(String name) {
    return of(name, Long.MIN_VALUE, LongCombiner.MAX);
  }

  /**
   * Returns a copy of this aggregator whose total is kept through the job, and is not reset in each
   * superstep.
   */
  public LongAggregator persistent() {
    return new LongAggregator(combiner, slot.asPersistent());
  }

  public void add(long value) {
    long partial = slot.partial();
    // All programs share the call to the combiner, so the JIT compiler cannot inline it.
    // The usual combiners avoid that call.
    if (combiner == LongCombiner.SUM) {
      slot.setPartial(partial + value);
    } else if (combiner == LongCombiner.MIN) {
      slot.setPartial(Math.min(partial, value));
    } else {
      slot.setPartial(
          combiner == LongCombiner.MAX
              ? Math.max(partial, value)
              : combiner.combine(partial, value));
    }
  }

  /**
   * Returns the total as of the last barrier. In superstep 0, that is what was added in {@code
   * initialize()}.
   */
  public long get() {
    return slot.total();
  }

  LongCombiner combiner() {
    return combiner;
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
