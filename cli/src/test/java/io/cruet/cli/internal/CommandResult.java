package io.cruet.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.cli.internal.console.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** What a command line gave. */
public record CommandResult(int status, String out, String err) {
  public static final Path ROOT = Path.of(System.getProperty("cruet.root", ".."));
  public static final String KITCHEN = ROOT.resolve("examples/kitchen.txt").toString();

  /** Runs it in this process, with output to a pipe. */
  public static CommandResult of(String input, Object... arguments) {
    return run(false, input, Map.of(), arguments);
  }

  public static CommandResult in(Map<String, String> environment, Object... arguments) {
    return run(false, "", environment, arguments);
  }

  static CommandResult onTerminal(Object... arguments) {
    return run(true, "", Map.of(), arguments);
  }

  private static CommandResult run(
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
    return new CommandResult(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the standard output of a command that succeeded. */
  public String succeeded() {
    assertThat(status).as(err).isZero();
    return out;
  }

  public void failed(int expectedStatus, String message) {
    assertThat(err).startsWith("cruet: ").contains(message).doesNotContain("\tat ");
    assertThat(status).isEqualTo(expectedStatus);
    assertThat(out).isEmpty();
  }
}
