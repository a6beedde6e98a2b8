package io.cruet.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** What a command line gave. */
record Outcome(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("cruet.root", ".."));
  static final String KITCHEN = ROOT.resolve("examples/kitchen.txt").toString();

  /** Runs it in this process, with output to a pipe. */
  static Outcome of(String input, Object... arguments) {
    return run(false, input, Map.of(), arguments);
  }

  static Outcome in(Map<String, String> environment, Object... arguments) {
    return run(false, "", environment, arguments);
  }

  static Outcome onTerminal(Object... arguments) {
    return run(true, "", Map.of(), arguments);
  }

  private static Outcome run(
      boolean terminal, String input, Map<String, String> environment, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new Terminal(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                out,
                err,
                terminal,
                false,
                environment),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the standard output of a command that succeeded. */
  String succeeded() {
    assertThat(status).as(err).isZero();
    return out;
  }

  void failed(int expectedStatus, String message) {
    assertThat(err).startsWith("cruet: ").contains(message).doesNotContain("\tat ");
    assertThat(status).isEqualTo(expectedStatus);
    assertThat(out).isEmpty();
  }
}
