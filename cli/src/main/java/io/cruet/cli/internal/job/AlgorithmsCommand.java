package io.cruet.cli.internal.job;

import io.cruet.api.VertexProgram;
import io.cruet.api.internal.ParameterSlot;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.protocol.internal.ProgramInstance;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The {@code cruet algorithms} command: list the built-in programs and their parameters. */
@Command(name = "algorithms", description = "List the built-in programs and their parameters.")
public final class AlgorithmsCommand implements Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PROGRAM",
      description = "Show only this one, which may be a .java file or a jar.")
  @Nullable String only;

  private final Terminal terminal;

  public AlgorithmsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    if (only != null) {
      print(
          only,
          BuiltInPrograms.named(only).map(entry -> entry.summary).orElse(""),
          ProgramFinder.find(only, List.of()));
      return;
    }
    for (BuiltInPrograms entry : BuiltInPrograms.values()) {
      print(entry.toString(), entry.summary, entry.program);
    }
    terminal.print("Set a parameter with --param NAME=VALUE, or with --source or --iterations.");
  }

  private void print(String name, String summary, Class<? extends VertexProgram> program)
      throws IOException {
    terminal.print(String.format(Locale.ROOT, "%-16s %s", name, summary).strip());
    for (ParameterSlot<?> slot : new ProgramInstance(program).parameters()) {
      ParameterSlot.Spec<?> spec = slot.spec();
      String use =
          spec.required()
              ? "required"
              : spec.fallback() == null
                  ? "optional"
                  : "default " + CellFormatter.show(spec.fallback());
      terminal.print(
          String.format(
              Locale.ROOT,
              "  %-14s %s(%s; %s)",
              spec.name(),
              spec.description().isEmpty() ? "" : spec.description() + " ",
              spec.expected(),
              use));
    }
    terminal.print("");
  }
}
