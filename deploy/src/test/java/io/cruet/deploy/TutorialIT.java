package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows a page of the manual as a reader would: saves the files that it gives, types each command
 * after a "$", and compares the output with the page's.
 */
class TutorialIT {
  private static final Pattern FILE =
      Pattern.compile("(?s)Save this as `([\\w.]+)`:\n\n```\\w+\n(.*?)```");
  private static final Pattern COMMAND = Pattern.compile("(?ms)^\\$ ([^\n]+)\n(.*?)(?=^\\$ |^```)");

  @TempDir Path folder;

  @Test
  void theTutorialPrintsWhatItShows() throws Exception {
    try (Shell shell = new Shell(folder)) {
      try {
        follow("tutorial.md", shell, false);
      } finally {
        shell.attempt("./cruet cluster stop towns; rm cruet");
      }
    }
  }

  @Test
  void theTroubleshootingPageShowsRealErrors() throws Exception {
    try (Shell shell = new Shell(folder)) {
      follow("troubleshooting.md", shell, true);
      shell.run("rm cruet");
    }
  }

  private void follow(String name, Shell shell, boolean commandsFail) throws Exception {
    String page = Files.readString(Shell.ROOT.resolve("docs").resolve(name));
    shell.run("ln -s \"$1/cruet\" .", Shell.ROOT);
    for (MatchResult file : FILE.matcher(page).results().toList()) {
      Files.writeString(folder.resolve(file.group(1)), file.group(2));
    }
    List<MatchResult> commands = COMMAND.matcher(page).results().toList();
    assertThat(commands)
        .isNotEmpty()
        .hasSize((int) page.lines().filter(line -> line.startsWith("$ ")).count());
    for (MatchResult command : commands) {
      Shell.Output output = shell.attempt("exec 2>&1; " + command.group(1));
      assertThat(withPlainSpaces(output.out()))
          .as(command.group(1))
          .matches(patternOf(command.group(2)));
      assertThat(output.status() != 0).as("failure of " + command.group(1)).isEqualTo(commandsFail);
    }
  }

  /** A page aligns columns with spaces, where the command writes tabs. */
  private static String withPlainSpaces(String text) {
    return text.replaceAll("[ \t]+", " ");
  }

  /** Three dots stand for any text. */
  private static Pattern patternOf(String shown) {
    return Pattern.compile(
        Stream.of(withPlainSpaces(shown).split("\\.\\.\\.", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*")),
        Pattern.DOTALL);
  }
}
