package io.cruet.cli.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.cli.internal.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserProgramTest {
  private static final String FOLLOWERS =
      """
      import io.cruet.api.*;
      import java.util.TreeSet;

      public class Followers extends Vertex<String, String> {
        @Override public void compute(Iterable<String> messages) {
          if (superstep() == 0) sendToNeighbors(name());
          TreeSet<String> names = new TreeSet<>();
          messages.forEach(names::add);
          setValue(String.join(" ", names));
          voteToHalt();
        }
      }
      """;

  @TempDir Path folder;

  private Path source(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aSourceFileIsCompiledOnTheSpot() throws IOException {
    assertThat(
            CommandResult.of(
                    "a c\nb c", "run", source("Followers.java", FOLLOWERS), "-", "--partitions", 2)
                .succeeded())
        .isEqualTo("vertex\tvalue\na\t\nb\t\nc\ta b\n");
    assertThat(
            CommandResult.of(
                    "a b\na c\nc d",
                    "run",
                    CommandResult.ROOT.resolve("examples/HighestDegree.java"),
                    "-")
                .succeeded())
        .isEqualTo("vertex\tvalue\na\t2\nb\t2\nc\t2\nd\t2\n");
  }

  @Test
  void aJarIsRunByItselfOrByAClassName() throws IOException {
    Path file = source("Followers.java", "package my; " + FOLLOWERS);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-d", folder.toString(), file.toString()))
        .isZero();
    Path jar = folder.resolve("my.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("my/Followers.class"));
      Files.copy(folder.resolve("my/Followers.class"), out);
    }
    assertThat(CommandResult.of("a b", "run", jar, "-").succeeded()).endsWith("b\ta\n");
    assertThat(CommandResult.of("a b", "run", "my.Followers", "-", "--jar", jar).succeeded())
        .endsWith("b\ta\n");
    CommandResult.of("a b", "run", "Followers", "-", "--jar", jar)
        .failed(2, "whose programs are: my.Followers");
  }

  @Test
  void faultsAreShownAtTheUsersLine() throws IOException {
    CommandResult.of("a b", "run", source("F.java", FOLLOWERS.replace("name()", "nmae()")), "-")
        .failed(2, "F.java:6: cannot find symbol");
    CommandResult.of(
            "a b",
            "run",
            source("F.java", FOLLOWERS.replace("names::add", "Integer::parseInt")),
            "-")
        .failed(1, "Followers failed at vertex 'b' in superstep 1, at F.java:8");
    CommandResult.of("a b", "run", source("F.java", "class F {}"), "-")
        .failed(2, "has no class that extends");
  }

  @Test
  void aCopyOfTheBuiltInPageRankRunsAsItIs() throws IOException {
    String copy =
        Files.readString(
                CommandResult.ROOT.resolve("apps/src/main/java/io/cruet/apps/PageRank.java"))
            .replace("package io.cruet.apps;", "");
    assertThat(CommandResult.of("a b", "run", source("PageRank.java", copy), "-").succeeded())
        .isEqualTo(CommandResult.of("a b", "run", "pagerank", "-").succeeded());
  }
}
