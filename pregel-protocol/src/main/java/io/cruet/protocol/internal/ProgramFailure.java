package io.cruet.protocol.internal;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Thrown when a vertex program throws an exception or fails its job. The message is written for the
 * program's author.
 */
public final class ProgramFailure extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_TRACE = 16_000;

  private static final Pattern NOT_THE_USERS =
      Pattern.compile(
          "(java|javax|jdk|sun|com\\.esotericsoftware|org\\.objenesis|it\\.unimi|io\\.cruet\\.(api|store|\\w+\\.internal))\\..*");

  public ProgramFailure(String message) {
    super(message);
  }

  /**
   * Wraps an exception that a program threw. {@code when} is a phrase such as "at vertex 7 in
   * superstep 2".
   */
  public ProgramFailure(Class<?> program, String when, Throwable cause) {
    super(
        program.getSimpleName()
            + " failed "
            + when
            + usersLine(cause.getStackTrace())
            + ": "
            + cause,
        cause);
  }

  /**
   * Recreates a failure from another process. The remote stack trace becomes the cause's message.
   */
  public static ProgramFailure remote(String message, String trace) {
    ProgramFailure failure = new ProgramFailure(message);
    failure.initCause(new RuntimeException(trace));
    return failure;
  }

  public static String traceOf(Throwable failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return trace.toString().substring(0, Math.min(MAX_TRACE, trace.getBuffer().length()));
  }

  /**
   * Returns a failure that names the caller of {@code System.exit}, if some thread is in that call.
   */
  public static Optional<ProgramFailure> ofExit() {
    return Thread.getAllStackTraces().values().stream()
        .filter(
            frames ->
                Stream.of(frames)
                    .anyMatch(
                        frame ->
                            frame.getClassName().equals(Runtime.class.getName())
                                && frame.getMethodName().equals("exit")))
        .map(
            frames ->
                new ProgramFailure(
                    "the job's code called System.exit"
                        + usersLine(frames)
                        + ", which ends a worker; throw an exception, or use Master.fail"))
        .findFirst();
  }

  public static ProgramFailure timedOut(Duration limit) {
    return new ProgramFailure(
        "the job was stopped at its time limit of "
            + limit.toMillis() / 1000.0
            + " s; raise --timeout, or check that its vertices halt");
  }

  /** Runs program code that is not specific to one vertex, and wraps whatever it throws. */
  public static <T> T guard(Class<?> program, String when, Supplier<T> code) {
    try {
      return code.get();
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw new ProgramFailure(program, when, e);
    }
  }

  private static String usersLine(StackTraceElement[] frames) {
    for (StackTraceElement frame : frames) {
      if (frame.getClassName().startsWith("io.cruet.worker.internal.Partition")
          || frame.getClassName().startsWith(ProgramFailure.class.getName())) {
        break; // The remaining frames called the engine, so they are not the program's.
      } else if (!NOT_THE_USERS.matcher(frame.getClassName()).matches()) {
        return ", at " + frame.getFileName() + ":" + frame.getLineNumber();
      }
    }
    return "";
  }
}
