package io.cruet.accelerator.internal.agent;

import io.cruet.api.internal.KernelSpec;

/**
 * Combines the partial aggregator values that a device returns. Values are 64-bit words, which hold
 * either a long or the bits of a double.
 */
final class AggregatorReducer {
  private AggregatorReducer() {}

  static long identity(KernelSpec.Output output) {
    return switch (output.fold()) {
      case SUM -> 0;
      case MIN ->
          output.isDouble() ? Double.doubleToRawLongBits(Double.POSITIVE_INFINITY) : Long.MAX_VALUE;
      case MAX ->
          output.isDouble() ? Double.doubleToRawLongBits(Double.NEGATIVE_INFINITY) : Long.MIN_VALUE;
    };
  }

  static long combine(KernelSpec.Output output, long a, long b) {
    double x = Double.longBitsToDouble(a);
    double y = Double.longBitsToDouble(b);
    return switch (output.fold()) {
      case SUM -> output.isDouble() ? Double.doubleToRawLongBits(x + y) : a + b;
      case MIN -> output.isDouble() ? Double.doubleToRawLongBits(Math.min(x, y)) : Math.min(a, b);
      case MAX -> output.isDouble() ? Double.doubleToRawLongBits(Math.max(x, y)) : Math.max(a, b);
    };
  }
}
