package io.cruet.cli.internal.console;

import java.io.IOException;
import java.util.Locale;
import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The {@code cruet completion} command: print a script that completes commands in bash or zsh. */
@Command(
    name = "completion",
    description = "Print a script that completes commands in bash or zsh.",
    footer = {"", "Add to ~/.bashrc or ~/.zshrc:  source <(cruet completion)"})
public final class CompletionCommand implements Subcommand {
  private final Terminal terminal;
  private final Supplier<CommandLine> allCommands;

  @Parameters(
      arity = "0..1",
      paramLabel = "SHELL",
      description = "${COMPLETION-CANDIDATES}. One script serves both.")
  Shell shell = Shell.BASH;

  /** The supported shells. */
  enum Shell {
    BASH,
    ZSH;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public CompletionCommand(Terminal terminal, Supplier<CommandLine> allCommands) {
    this.terminal = terminal;
    this.allCommands = allCommands;
  }

  @Override
  public void run() throws IOException {
    terminal.print(AutoComplete.bash("cruet", allCommands.get()));
  }
}
