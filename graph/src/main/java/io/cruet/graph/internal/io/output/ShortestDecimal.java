package io.cruet.graph.internal.io.output;

import java.math.BigInteger;

/**
 * Finds the shortest decimal that reads back as a given double, by Giulietti's Schubfach method. It
 * gives the digits that Jackson's formatter gives, but allocates nothing. It is for one thread.
 *
 * <p>The double and the ends of its rounding interval are scaled by a power of ten that makes the
 * interval between 1 and 10 wide. The answer is the multiple of ten in the interval if there is
 * one, and else the nearest whole number in it.
 */
final class ShortestDecimal {
  private static final int FRACTION_BITS = 52;
  private static final long HIDDEN_BIT = 1L << FRACTION_BITS;
  private static final int EXPONENT_BIAS = 1075;
  private static final int MAX_EXPONENT = 324;

  // Logarithms in fixed point, which are exact enough for every exponent of a double.
  private static final long LOG10_OF_2_IN_41_BITS = 661_971_961_083L;
  private static final long LOG10_OF_4_THIRDS_IN_41_BITS = 274_743_187_321L;
  private static final long LOG2_OF_10_IN_38_BITS = 913_124_641_741L;

  /** Each scale's first 126 bits, rounded up, as two halves. They are computed when first used. */
  private final long[] scales = new long[4 * MAX_EXPONENT];

  private int exponent;

  /** Returns the power of ten by which the last {@link #digits} must be multiplied. */
  int exponent() {
    return exponent;
  }

  /** Returns 16 or 17 digits, which may end in zeros, for a finite double that is not subnormal. */
  long digits(double magnitude) {
    long bits = Double.doubleToRawLongBits(magnitude);
    long significand = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
    int binaryExponent = (int) (bits >>> FRACTION_BITS) - EXPONENT_BIAS;
    // The double below a power of two is only half as far away as the one above.
    long narrow = (significand - HIDDEN_BIT - 1) >>> 63;
    exponent =
        (int)
            ((binaryExponent * LOG10_OF_2_IN_41_BITS - narrow * LOG10_OF_4_THIRDS_IN_41_BITS)
                >> 41);
    int shift = binaryExponent + log2OfPowerOfTen(-exponent) + 2;
    int at = 2 * (exponent + MAX_EXPONENT);
    if (scales[at] == 0) {
      computeScale(at);
    }
    // These count quarters. An end of the interval belongs to it if the significand is even.
    long value = scale(at, (4 * significand) << shift);
    long lowest = scale(at, (4 * significand - 2 + narrow) << shift) + (significand & 1);
    long highest = scale(at, (4 * significand + 2) << shift) - (significand & 1);

    // No branch here could be predicted, so each test is a mask of all ones or all zeros.
    long tens = highest / 40 * 10;
    long tensOutside = (4 * tens - lowest) >> 63;
    long below = value >> 2;
    long aboveIsNearer = (2 - (value & 3) - (below & 1)) >> 63;
    long belowOutside = (4 * below - lowest) >> 63;
    long aboveOutside = (highest - 4 * below - 4) >> 63;
    long nearest = below - (belowOutside | (aboveIsNearer & ~aboveOutside));
    return (nearest & tensOutside) | (tens & ~tensOutside);
  }

  private static int log2OfPowerOfTen(int power) {
    return (int) ((power * LOG2_OF_10_IN_38_BITS) >> 38);
  }

  /** Multiplies by a scale and drops 127 bits. The result is made odd if it is not exact. */
  private long scale(int at, long factor) {
    long middle = ((scales[at] * factor) >>> 1) + Math.multiplyHigh(scales[at + 1], factor);
    long whole = Math.multiplyHigh(scales[at], factor) + (middle >>> 63);
    return whole | (-(middle & Long.MAX_VALUE) >>> 63);
  }

  private void computeScale(int at) {
    BigInteger power = BigInteger.TEN.pow(Math.abs(exponent));
    int shift = 125 - log2OfPowerOfTen(-exponent);
    BigInteger floor =
        exponent <= 0 ? power.shiftLeft(shift) : BigInteger.ONE.shiftLeft(shift).divide(power);
    BigInteger scale = floor.add(BigInteger.ONE);
    scales[at] = scale.shiftRight(63).longValue();
    scales[at + 1] = scale.longValue() & Long.MAX_VALUE;
  }
}
