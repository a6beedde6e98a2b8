package io.cruet.api.internal;

import java.util.function.LongBinaryOperator;

/**
 * One program object's view of an aggregator of numbers, which it holds as 64-bit words: what it
 * has added, and the last total.
 */
public final class AggregatorSlot {
  private final String name;
  private final long identity;
  private final LongBinaryOperator combiner;
  private final boolean persistent;
  private long partial;

  /** The partial total of a sum of doubles, which is kept apart so that adding converts nothing. */
  private double sum;

  private long total;
  private boolean declared;

  public AggregatorSlot(
      String name, long identity, LongBinaryOperator combiner, boolean persistent) {
    this.name = name;
    this.identity = identity;
    this.combiner = combiner;
    this.persistent = persistent;
    this.partial = identity;
    this.total = identity;
  }

  public AggregatorSlot asPersistent() {
    return new AggregatorSlot(name, identity, combiner, true);
  }

  void claim() {
    if (declared) {
      throw new IllegalStateException(
          "aggregator "
              + name
              + " is shared between program objects; its field must not be static");
    }
    declared = true;
  }

  public String name() {
    return name;
  }

  public long identity() {
    return identity;
  }

  public long combine(long a, long b) {
    return combiner.applyAsLong(a, b);
  }

  /** Returns what the next total starts from. */
  public long carried() {
    return persistent ? total : identity;
  }

  public long partial() {
    return partial;
  }

  /** Adds to an aggregator that sums doubles. */
  public void addToSum(double value) {
    sum += value;
  }

  public void setPartial(long word) {
    partial = word;
  }

  /** Returns what has been added since the last call. */
  public long takePartial() {
    long taken = sum == 0 ? partial : combine(partial, Double.doubleToRawLongBits(sum));
    sum = 0;
    partial = identity;
    return taken;
  }

  public long total() {
    if (!declared) {
      throw new IllegalStateException("aggregator " + name + " was not passed to declare()");
    }
    return total;
  }

  public void setTotal(long word) {
    total = word;
  }
}
