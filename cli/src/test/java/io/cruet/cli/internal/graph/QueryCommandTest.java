package io.cruet.cli.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.cli.internal.CommandResult;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryCommandTest {
  @TempDir Path folder;

  @Test
  void eachQuestionHasATableAndJson() throws IOException {
    String edges = "a b 1\nb c 2\na c 9";
    assertThat(
            new ObjectMapper()
                .readTree(
                    CommandResult.of(
                            edges, "query", "path", "-", "--from", "a", "--to", "c", "--json")
                        .succeeded()))
        .hasToString("{\"distance\":3.0,\"path\":[\"a\",\"b\",\"c\"]}");
    assertThat(
            new ObjectMapper()
                .readTree(
                    CommandResult.of(
                            edges,
                            "query",
                            "path",
                            "-",
                            "--from",
                            "a",
                            "--to",
                            "c",
                            "--max-distance",
                            2,
                            "--json")
                        .succeeded()))
        .hasToString("{\"distance\":null,\"path\":[]}");
    assertThat(CommandResult.of(edges, "query", "bfs", "-", "--from", "a").succeeded())
        .isEqualTo("vertex\tdepth\tparent\na\t0\t\nb\t1\ta\nc\t1\ta\n");
    assertThat(CommandResult.of(edges, "query", "dfs", "-", "--from", "a").succeeded())
        .endsWith("c\t2\tb\n");
    assertThat(
            CommandResult.of(edges, "query", "neighbors", "-", "--from", "b", "--direction", "in")
                .succeeded())
        .endsWith("parent\na\t1\tb\n");
    CommandResult.of(edges, "query", "path", "-", "--from", "a", "--to", "z")
        .failed(2, "no vertex 'z'");
  }

  @Test
  void aResultIsSavedIntoACruetFileAndNeverIntoThinAir() {
    Path file = folder.resolve("k.cruet");
    CommandResult.of("", "run", "pagerank", CommandResult.KITCHEN, "--save", "rank")
        .failed(2, "--save needs somewhere");
    CommandResult.of(
            "", "run", "pagerank", CommandResult.KITCHEN, "--save", "rank", "--save-graph", file)
        .succeeded();
    CommandResult.of("", "run", "wcc", file, "--save", "part").succeeded();
    assertThat(CommandResult.of("", "info", file).succeeded())
        .contains("property  part: vertex", "property  rank: double");
    assertThat(
            CommandResult.of("", "query", "top", file, "--property", "rank", "-k", 1).succeeded())
        .startsWith("vertex\tvalue\nlunch\t0.22");
    assertThat(CommandResult.of("", "query", "vertex", file, "--name", "lunch").succeeded())
        .contains("rank\t0.22");
    CommandResult.of("", "info", file, "--undirected").failed(2, "--undirected does not apply");
  }
}
