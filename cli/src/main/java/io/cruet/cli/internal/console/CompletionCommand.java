package io.cruet.cli.internal.console;

import java.io.IOException;
import java.util.Locale;
import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code cruet completion}. */
@Command(
    name = "completion",
    description = "Print a script that completes commands in bash or zsh.",
    footer = {"", "Add to ~/.bashrc or ~/.zshrc:  source <(cruet completion)"})
public final class CompletionCommand implements Subcommand {
  private final Terminal terminal;
  private final Supplier<CommandLine> everything;

  @Parameters(
      arity = "0..1",
      paramLabel = "SHELL",
      description = "${COMPLETION-CANDIDATES}. One script serves both.")
  Shell shell = Shell.BASH;

  /** The shells that it knows. */
  enum Shell {
    BASH,
    ZSH;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public CompletionCommand(Terminal terminal, Supplier<CommandLine> everything) {
    this.terminal = terminal;
    this.everything = everything;
  }

  @Override
  public void run() throws IOException {
    terminal.print(AutoComplete.bash("cruet", everything.get()));
  }
}
