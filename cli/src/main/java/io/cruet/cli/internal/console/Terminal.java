package io.cruet.cli.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.Progress;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * A command's standard streams and environment. If standard error is a terminal, a progress line is
 * drawn there.
 */
public final class Terminal implements Progress {
  private static final long FIRST_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final String ERASE_LINE = "\r\033[K";
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final boolean outIsTerminal;
  private final boolean errIsTerminal;
  private final Map<String, String> environment;
  private final long start = System.nanoTime();
  private long nextDraw = start + FIRST_NANOS;
  private String activity = "";
  private boolean drawn;

  public Terminal(
      InputStream in,
      OutputStream out,
      OutputStream err,
      boolean outIsTerminal,
      boolean errIsTerminal,
      Map<String, String> environment) {
    this.environment = environment;
    this.in = in;
    this.out = out;
    this.err = new PrintStream(err, true, UTF_8);
    this.outIsTerminal = outIsTerminal;
    this.errIsTerminal = errIsTerminal;
  }

  /**
   * Returns the real streams. Java cannot tell which of them is a terminal, so the launcher passes
   * that in system properties.
   */
  public static Terminal system() {
    return new Terminal(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        System.err,
        Boolean.getBoolean("cruet.terminal.out"),
        Boolean.getBoolean("cruet.terminal.err"),
        System.getenv());
  }

  public Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
  }

  boolean hasVariableStartingWith(String prefix) {
    for (String name : environment.keySet()) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  public InputStream in() {
    return in;
  }

  public OutputStream out() {
    return out;
  }

  public boolean outIsTerminal() {
    return outIsTerminal;
  }

  /**
   * Prints text and a line end. Control characters are replaced, so that users' data cannot send
   * escape sequences to the terminal.
   */
  public synchronized void print(String text) throws IOException {
    clearProgress();
    out.write((CONTROL.matcher(text).replaceAll("?") + "\n").getBytes(UTF_8));
  }

  public synchronized void printError(String text) {
    clearProgress();
    err.println(CONTROL.matcher(text).replaceAll("?"));
  }

  public void warn(String text) {
    printError("cruet: warning: " + text);
  }

  @Override
  public void report(String activity, long done, long total) {
    if (errIsTerminal) {
      draw(activity, done, total);
    }
  }

  private synchronized void draw(String latest, long done, long total) {
    long now = System.nanoTime();
    if (now - nextDraw >= 0 || (drawn && !latest.equals(activity))) {
      String amount =
          total > 0
              ? " " + 100 * done / total + "%"
              : done > 0 ? String.format(Locale.ROOT, " %,d", done) : "";
      err.print(
          ERASE_LINE
              + latest
              + amount
              + "  ("
              + TimeUnit.NANOSECONDS.toSeconds(now - start)
              + " s)");
      activity = latest;
      nextDraw = now + REDRAW_NANOS;
      drawn = true;
    }
  }

  public synchronized void clearProgress() {
    if (drawn) {
      err.print(ERASE_LINE);
      drawn = false;
    }
  }
}
