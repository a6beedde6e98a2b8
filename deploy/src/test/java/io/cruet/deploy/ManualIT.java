package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands and the Java of the README and the manual. A block that cannot run here has a
 * comment before it that says why. Whole vertex programs are the business of the command's
 * GuideTest.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ManualIT {
  private static final Pattern BLOCK =
      Pattern.compile("(?s)(<!-- Not run here: [^\n]+ -->\n)?```(sh|java)\n(.*?)```");

  private Path folder;
  private Shell shell;

  @BeforeAll
  void start(@TempDir Path temporary) throws Exception {
    folder = temporary;
    shell = new Shell(folder);
    shell.environment.putAll(
        Map.of(
            "PATH",
            folder + ":" + System.getenv("PATH"),
            "CRUET_SERVE_PORT",
            "0",
            "no_proxy",
            "*"));
    shell.run("ln -s \"$1/cruet\" \"$1/examples\" .", Shell.ROOT);
  }

  @AfterAll
  void stop() throws Exception {
    try (Shell closing = shell) {
      closing.attempt("cruet cluster stop demo; rm cruet examples");
    }
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Shell.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Shell.ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  private static List<String> blocks(String language) throws IOException {
    List<String> blocks = new ArrayList<>();
    for (Path page : pages()) {
      BLOCK
          .matcher(Files.readString(page))
          .results()
          .filter(block -> block.group(1) == null && block.group(2).equals(language))
          .forEach(block -> blocks.add(block.group(3)));
    }
    return blocks;
  }

  /**
   * The cluster page's own commands come first, as other pages use its cluster, and its last one
   * ends that.
   */
  @Test
  void everyExampleRuns() throws Exception {
    shell.needs("curl");
    assumeTrue(
        shell.attempt("cruet accelerator --list").out().contains("doubles"),
        "needs an OpenCL device");
    List<String> lines =
        new ArrayList<>(
            blocks("sh").stream()
                .sorted(Comparator.comparing(block -> !block.contains("cluster start")))
                .flatMap(String::lines)
                .filter(line -> !line.startsWith("mvn verify")) // That is what runs this.
                .distinct()
                .toList());
    String last = "./cruet cluster stop demo";
    assertThat(lines.remove(last)).isTrue();
    for (String line : lines) {
      if (line.startsWith("./cruet serve")) {
        Shell.Script service = shell.start("exec " + line);
        Shell.await(() -> service.soFar().contains("Dashboard: ") || !service.process().isAlive());
        assertThat(service.soFar()).contains("Dashboard: ");
        service.process().destroy();
      } else {
        shell.run(line);
      }
    }
    runJava();
    shell.run(last);
  }

  private void runJava() throws Exception {
    List<String> snippets =
        blocks("java").stream()
            .filter(block -> block.startsWith("try (") && !block.startsWith("try (TestGraph"))
            .toList();
    assertThat(snippets).hasSize(3);
    Files.writeString(
        folder.resolve("Snippets.java"),
        "import io.cruet.apps.*; import io.cruet.client.*; import io.cruet.graph.*; import"
            + " io.cruet.store.*; import java.nio.file.*; class Snippets { public static void"
            + " main(String[] words) {\n"
            + String.join("", snippets)
            + "}}");
    assertThat(
            shell.run(
                "\"$JAVA_HOME/bin/java\" $JAVA_OPTS -cp \"$1/cli/target/cruet.jar\" Snippets.java",
                Shell.ROOT))
        .contains("flour, bread");
  }

  @Test
  void everyLinkLeadsSomewhereAndTheReadmeListsEveryPage() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link :
          Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)")
              .matcher(Files.readString(page))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (link.group(2) != null) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          heading ->
                              heading
                                  .toLowerCase(Locale.ROOT)
                                  .replaceAll("^#+ |[^\\w -]", "")
                                  .replace(' ', '-')))
              .as("a link in %s", page)
              .contains(link.group(2));
        }
      }
      if (!page.endsWith("README.md")) {
        assertThat(Shell.ROOT.resolve("README.md"))
            .content()
            .contains("](docs/" + page.getFileName() + ") |");
      }
    }
  }

  @Test
  void bashCompletesCommandsOptionsAndPrograms() throws Exception {
    assertThat(
            shell
                .run(
                    """
                    set +e
                    source <(cruet completion)
                    for COMP_LINE in 'cruet clu' 'cruet cluster start --work' 'cruet run page'; do
                      read -ra COMP_WORDS <<<"$COMP_LINE"
                      COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                      _complete_cruet 2>/dev/null
                      echo "${COMPREPLY[*]}"
                    done
                    """)
                .lines()
                .map(String::strip))
        .containsExactly("cluster", "--workers", "pagerank");
  }
}
