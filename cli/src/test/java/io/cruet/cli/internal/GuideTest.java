package io.cruet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the programs in the README and in the guide, with the commands that follow them. */
class GuideTest {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "```java\n"
              + "((?:(?!```).)*?public class (\\w+).*?)```\n"
              + "+```console\n"
              + "\\$ echo '([^']*)' \\| ./cruet ([^\n"
              + "]*)\n"
              + "(.*?)```",
          Pattern.DOTALL);

  @TempDir Path folder;

  static Stream<Object[]> examples() throws IOException {
    String guide = Files.readString(CommandResult.ROOT.resolve("docs/programs.md"));
    List<Object[]> found =
        EXAMPLE
            .matcher(guide)
            .results()
            .map(
                match ->
                    new Object[] {
                      match.group(2), match.group(1), match.group(3), match.group(4), match.group(5)
                    })
            .toList();
    assertThat(found)
        .hasSize((int) guide.lines().filter(line -> line.startsWith("public class")).count());
    return found.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("examples")
  void anExamplePrintsWhatTheGuideSays(
      String name, String source, String graph, String command, String expected)
      throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    Object[] words =
        Stream.of(command.split(" "))
            .map(
                word ->
                    word.equals(name + ".java")
                        ? file
                        : word.endsWith(".txt") ? folder.resolve(word) : word)
            .toArray();
    assertThat(CommandResult.of(graph, words).succeeded().lines().map(line -> line.split("\t")))
        .containsExactlyElementsOf(expected.lines().map(line -> line.split("  +")).toList());
    if (command.contains("--save-graph")) {
      assertThat(folder.resolve("core.txt")).content().endsWith("a\tb\na\tc\nb\tc\n");
    }
  }

  @Test
  void theReadmesProgramIsTheExampleThatItRuns() throws IOException {
    String readme = Files.readString(CommandResult.ROOT.resolve("README.md"));
    Path copy =
        Files.writeString(folder.resolve("Copy.java"), readme.split("```java\n|```\n", -1)[2]);
    assertThat(CommandResult.of("", "run", copy, CommandResult.KITCHEN).succeeded())
        .isEqualTo(
            CommandResult.of(
                    "",
                    "run",
                    CommandResult.ROOT.resolve("examples/HighestDegree.java"),
                    CommandResult.KITCHEN)
                .succeeded());
  }

  @Test
  void theGuidesTestRuns() throws IOException {
    String guide = Files.readString(CommandResult.ROOT.resolve("docs/programs.md"));
    String body = guide.substring(guide.indexOf("try (TestGraph")).split("```", -1)[0];
    String program = EXAMPLE.matcher(guide).results().findFirst().orElseThrow().group(1);
    String test =
        "import io.cruet.client.*; import java.util.*; import static"
            + " org.junit.jupiter.api.Assertions.*;"
            + program
            + "class Check extends LongVertex { Check() {"
            + body
            + "} public void compute(LongMessages m) { voteToHalt(); } }";
    CommandResult.of("a b", "run", Files.writeString(folder.resolve("Check.java"), test), "-")
        .succeeded();
  }
}
