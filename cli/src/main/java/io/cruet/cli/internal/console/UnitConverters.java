package io.cruet.cli.internal.console;

import io.cruet.graph.internal.Quoting;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads sizes and times as people write them on a command line. */
public final class UnitConverters {
  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,15}(?:\\.\\d{1,9})?) ?(?:([kmgt])i?)?b?");
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s|m|min|h|d)?");
  private static final Map<String, Integer> MILLIS =
      Map.of("ms", 1, "s", 1000, "m", 60_000, "min", 60_000, "h", 3_600_000, "d", 86_400_000);

  private UnitConverters() {}

  /** A size such as 64M, in units of 1,024. */
  public static final class Bytes implements CommandLine.ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      Matcher size = SIZE.matcher(text);
      if (!size.matches()) {
        throw new CommandLine.TypeConversionException(
            Quoting.of(text) + " is not a size such as 512M or 2G");
      }
      int power =
          size.group(2) == null ? 0 : 1 + "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT));
      return (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
    }
  }

  /** A time such as 90s or 5m. A bare number is seconds. */
  public static final class Time implements CommandLine.ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      Matcher time = TIME.matcher(text);
      if (!time.matches()) {
        throw new CommandLine.TypeConversionException(
            Quoting.of(text) + " is not a time such as 90s, 5m or 2h");
      }
      return Duration.ofMillis(
          Math.round(
              Double.parseDouble(time.group(1))
                  * MILLIS.getOrDefault(Objects.toString(time.group(2)), 1000)));
    }
  }

  /** A time that must be a whole number of seconds, from one second to one day. */
  public static final class Seconds implements CommandLine.ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      Duration time = new Time().convert(text);
      if (time.isZero() || time.toMillisPart() != 0 || time.compareTo(Duration.ofDays(1)) > 0) {
        throw new CommandLine.TypeConversionException(
            Quoting.of(text) + " is not a whole number of seconds from 1s to 1d");
      }
      return time;
    }
  }
}
