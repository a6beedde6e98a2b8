package io.cruet.service.internal.view;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Formats counts, sizes and times for people to read. */
final class NumberFormats {
  private NumberFormats() {}

  static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String count(long number, String thing) {
    return whole(number) + " " + thing + (number == 1 ? "" : "s");
  }

  /** Returns three significant digits and an SI prefix, as in 12.3M. */
  static String brief(double number) {
    return scaled(number, 1000, "", "k", "M", "G", "T", "P");
  }

  static String bytes(long bytes) {
    return scaled((double) bytes, 1024, " bytes", " KiB", " MiB", " GiB", " TiB", " PiB");
  }

  static String time(double micros) {
    return micros < 120e6
        ? scaled(micros, 1000, " µs", " ms", " s")
        : scaled(micros / 60e6, 60, " min", " h");
  }

  private static String scaled(double number, int base, String... units) {
    int unit = 0;
    double rest = number;
    for (; rest >= base && unit < units.length - 1; unit++) {
      rest /= base;
    }
    return new BigDecimal(rest, new MathContext(3)).stripTrailingZeros().toPlainString()
        + units[unit];
  }
}
