package io.cruet.protocol.internal;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A vertex program threw, or said that the job must fail. The message is meant for its author. */
public final class ProgramFailure extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_TRACE = 16_000;

  private static final Pattern NOT_THE_USERS =
      Pattern.compile(
          "(java|javax|jdk|sun|com\\.esotericsoftware|org\\.objenesis|it\\.unimi|io\\.cruet\\.(api|store|\\w+\\.internal))\\..*");

  public ProgramFailure(String message) {
    super(message);
  }

  /** Describes what a program threw. {@code when} is such as "at vertex 7 in superstep 2". */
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

  /** Stands for a failure in another process, whose stack trace is the cause's message. */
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

  /** Returns the failure of a program that is ending this process, if one is. */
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

  /** Runs some of a program's code that belongs to no one vertex. */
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
        break; // What called the engine is not at fault.
      } else if (!NOT_THE_USERS.matcher(frame.getClassName()).matches()) {
        return ", at " + frame.getFileName() + ":" + frame.getLineNumber();
      }
    }
    return "";
  }
}
