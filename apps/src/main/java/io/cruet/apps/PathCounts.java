package io.cruet.apps;

/**
 * Arithmetic on numbers of paths and their reciprocals, which on a large lattice outgrow a double.
 * A number of ordinary size is stored as itself. One that is too large or too small is stored as
 * its logarithm, in fixed point, in the bits of a double whose sign bit is set. No count is
 * negative, so the sign tells the two apart.
 */
final class PathCounts {
  private static final double LARGE = 0x1p900;
  private static final double SMALL = 0x1p-900;
  private static final double UNIT = 0x1p38;
  private static final long ZERO_LOG = Long.MIN_VALUE + (1L << 61);

  private PathCounts() {}

  static double plus(double a, double b) {
    if (a >= 0 && b >= 0 && a + b < LARGE) {
      return a + b;
    }
    if (a == 0 || b == 0) {
      return a + b;
    }
    double high = Math.max(log(a), log(b));
    return exp(high + Math.log1p(Math.exp(Math.min(log(a), log(b)) - high)));
  }

  static double over(double a, double b) {
    return b > 0 && a / b > SMALL ? a / b : exp(log(a) - log(b));
  }

  /**
   * Returns a product as a plain double. The caller must know that it fits one, or is too small to
   * matter.
   */
  static double times(double a, double b) {
    return a >= 0 && b >= 0 ? a * b : Math.exp(log(a) + log(b));
  }

  private static double log(double x) {
    return x >= 0 ? Math.log(x) : (Double.doubleToRawLongBits(x) - ZERO_LOG) / UNIT;
  }

  private static double exp(double log) {
    return Math.abs(log) < 600
        ? Math.exp(log)
        : Double.longBitsToDouble(ZERO_LOG + Math.round(log * UNIT));
  }
}
