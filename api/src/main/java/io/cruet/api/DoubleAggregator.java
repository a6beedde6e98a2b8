package io.cruet.api;

import io.cruet.api.internal.AggregatorSlot;
import io.cruet.api.internal.Declarations;
import java.util.function.LongBinaryOperator;

/**
 * A {@code double} that all vertices add to in one superstep, and read in the next. Pass it to
 * {@link VertexProgram#declare}.
 */
public final class DoubleAggregator extends Declaration {
  private final DoubleCombiner combiner;
  private final AggregatorSlot slot;

  private DoubleAggregator(DoubleCombiner combiner, AggregatorSlot slot) {
    this.combiner = combiner;
    this.slot = slot;
  }

  /** Returns an aggregator whose total is {@code identity} when nothing has been added. */
  public static DoubleAggregator of(String name, double identity, DoubleCombiner combiner) {
    LongBinaryOperator onWords =
        (a, b) ->
            Double.doubleToRawLongBits(
                combiner.combine(Double.longBitsToDouble(a), Double.longBitsToDouble(b)));
    return new DoubleAggregator(
        combiner, new AggregatorSlot(name, Double.doubleToRawLongBits(identity), onWords, false));
  }

  public static DoubleAggregator sum(String name) {
    return of(name, 0, DoubleCombiner.SUM);
  }

  public static DoubleAggregator min(String name) {
    return of(name, Double.POSITIVE_INFINITY, DoubleCombiner.MIN);
  }

  public static DoubleAggregator max(String name) {
    return of(name, Double.NEGATIVE_INFINITY, DoubleCombiner.MAX);
  }

  /**
   * Returns a copy of this aggregator whose total is kept through the job, and is not reset in each
   * superstep.
   */
  public DoubleAggregator persistent() {
    return new DoubleAggregator(combiner, slot.asPersistent());
  }

  public void add(double value) {
    // All programs share the call to the combiner, so the JIT compiler cannot inline it.
    // A sum, which is the commonest, avoids that call.
    if (combiner == DoubleCombiner.SUM) {
      slot.addToSum(value);
    } else {
      slot.setPartial(
          Double.doubleToRawLongBits(
              combiner.combine(Double.longBitsToDouble(slot.partial()), value)));
    }
  }

  /**
   * Returns the total as of the last barrier. In superstep 0, that is what was added in {@code
   * initialize()}.
   */
  public double get() {
    return Double.longBitsToDouble(slot.total());
  }

  DoubleCombiner combiner() {
    return combiner;
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
