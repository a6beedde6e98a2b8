package io.cruet.cli.internal;

import static io.cruet.cli.internal.CommandResult.KITCHEN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTest {
  @TempDir Path folder;

  @Test
  void aPipeGetsTheWholeTableAndATerminalASummary() {
    assertThat(CommandResult.of("b a\nc b", "run", "bfs", "-", "--source", "b").succeeded())
        .isEqualTo("vertex\tdepth\na\t1\nb\t0\nc\tInfinity\n");
    assertThat(CommandResult.onTerminal("run", "pagerank", KITCHEN).succeeded())
        .containsPattern("Highest rank:\n +vertex +rank\n +lunch ");
    assertThat(CommandResult.onTerminal("run", "wcc", KITCHEN).succeeded())
        .containsPattern("Commonest of 2 values:\n.*\n +aioli +16\n +leaves +3");
  }

  @Test
  void statsHaveThePromisedFields() throws IOException {
    Path stats = folder.resolve("stats.json");
    CommandResult outcome =
        CommandResult.of(
            "",
            "run",
            "pagerank",
            KITCHEN,
            "--iterations",
            3,
            "--repeat",
            3,
            "--partitions",
            2,
            "--balance",
            "vertices",
            "--stats",
            stats,
            "--output",
            folder.resolve("r.jsonl"));
    assertThat(outcome.succeeded()).isEmpty();
    assertThat(outcome.err()).contains("has not converged");
    JsonNode json = new ObjectMapper().readTree(stats.toFile());
    assertThat(json.fieldNames())
        .toIterable()
        .contains("recoveries", "loadSeconds", "prepareSeconds", "computeSeconds", "writeSeconds");
    assertThat(
            Stream.of("vertices", "edges", "supersteps", "converged")
                .map(name -> json.get(name).asText()))
        .containsExactly("19", "26", "4", "false");
    assertThat(json.get("partitions").findValuesAsText("vertices"))
        .containsExactlyInAnyOrder("9", "10");
    assertThat(Files.readAllLines(folder.resolve("r.jsonl"))).hasSize(19);
  }

  @Test
  void infoDescribesWhatGenerateWrote() throws IOException {
    Path file = folder.resolve("grid.csv.gz");
    CommandResult.of("", "generate", "road", "--side", 3, "--missing", 0, file).succeeded();
    JsonNode json =
        new ObjectMapper().readTree(CommandResult.of("", "info", file, "--json").succeeded());
    assertThat(Stream.of("vertices", "edges", "weighted").map(name -> json.get(name).asText()))
        .containsExactly("9", "24", "true");
    assertThat(CommandResult.of("", "info", file, "--undirected", "--simplify").succeeded())
        .contains("edges     12,", "gzip", "commas");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "run pagerank absent.txt | absent.txt: there is no such file",
        "run pagernk - | there is no program 'pagernk'; use one of ",
        "run bfs - --source zed | the source 'zed' is not a vertex",
        "run bfs - | --source NAME",
        "run pagerank - --timeout soon | is not a time such as",
        "run pagerank - --mail-budget 1X | is not a size such as",
        "run spmv - --param x=a | such as a=1",
        "run pagerank - --threads 0 | threads must be from 1",
        "run pagerank - --partitions 0 | partitions must be from 1",
        "run pagerank - --balance 1:2 | --balance takes",
        "run pagerank - --balance 0:0:0 | not all 0",
        "run pagerank - --iteration 3 | did you mean --iterations?",
        "run pagerank - --stats absent/s.json | there is no folder",
        "run Absent.java - | Absent.java: there is no such file",
        "run java.lang.String - | is not a vertex program",
        "run pagerank | see 'cruet run --help'"
      })
  void aSlipGetsOneMessageAndNoOutput(String line, String message) {
    CommandResult outcome =
        CommandResult.of(
            "a b", (Object[]) (line + " --output " + folder.resolve("out.tsv")).split(" "));
    outcome.failed(2, message);
    assertThat(outcome.err()).hasLineCount(1);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aBadLineIsNamedAndCannotSteerTheTerminal() {
    CommandResult.of("1 2\n\u001b[2Joops\n2 3", "run", "wcc", "-")
        .failed(2, "standard input, line 2: '?[2Joops'");
    assertThat(CommandResult.of("oops", "run", "wcc", "-", "--verbose").err())
        .contains("\tat io.cruet");
  }

  @Test
  void theGraphIsNeverOverwrittenByItsResult() throws IOException {
    Path graph = Files.writeString(folder.resolve("g.tsv"), "a\tb");
    CommandResult.of("", "run", "wcc", graph, "--output", graph)
        .failed(2, "would replace the graph");
  }

  @Test
  void everyCommandHasHelp() {
    assertThat(CommandResult.of("", "--help").succeeded())
        .contains("run", "info", "generate", "store-server", "zookeeper");
    assertThat(CommandResult.of("", "run", "--help").succeeded())
        .contains("pagerank", "--partitions", "Examples:");
    assertThat(CommandResult.of("", "generate", "rmat", "--help").succeeded()).contains("--scale");
    assertThat(CommandResult.of("").status()).isEqualTo(2);
  }

  @Test
  void convertWritesByExtensionAndRefusesOthersBeforeReading() {
    CommandResult.of("2 1 0.5", "convert", "-", folder.resolve("g.mtx")).succeeded();
    assertThat(folder.resolve("g.mtx"))
        .hasContent("%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 0.5");
    CommandResult.of("oops", "convert", "-", folder.resolve("g.xlsx"))
        .failed(2, "cannot tell the format");
  }

  @Test
  void algorithmsListsEveryBuiltInWithItsParameters() {
    assertThat(
            CommandResult.of("", "algorithms")
                .succeeded()
                .lines()
                .map(line -> line.split(" ", -1)[0]))
        .contains(
            "pagerank bfs wcc sssp cdlp lcc triangles betweenness scc kcore widest-path tunkrank spmv als flood-echo"
                .split(" "));
    assertThat(CommandResult.of("", "algorithms", "pagerank").succeeded())
        .containsPattern("damping .*default 0.85")
        .doesNotContain("sssp");
  }

  @Test
  void severalSourcesGetAColumnEachEvenWithACommaInAName() {
    assertThat(
            CommandResult.of(
                    "\"a,b\"\tc\t2\nd\tc\t1",
                    "run",
                    "sssp",
                    "-",
                    "--source",
                    "a,b",
                    "--source",
                    "d")
                .succeeded())
        .startsWith("vertex\tdistance\tdistance from a,b\tdistance from d\n")
        .contains("c\t1\t2\t1\n");
  }

  @Test
  void aJobsFiguresAreInItsSummaryAndItsStats() throws IOException {
    Path stats = folder.resolve("stats.json");
    assertThat(CommandResult.onTerminal("run", "triangles", KITCHEN, "--stats", stats).succeeded())
        .contains("\ntriangles: 1\n");
    assertThat(new ObjectMapper().readTree(stats.toFile()).at("/figures/triangles").asInt())
        .isEqualTo(1);
  }

  @Test
  void explainSaysWhatWasChosenAndSwitchesAreChecked() {
    CommandResult outcome =
        CommandResult.of(
            "a b\nb c",
            "run",
            "spmv",
            "-",
            "--explain",
            "--without",
            "shortcut,numa",
            "--with",
            "local-rounds");
    assertThat(outcome.err())
        .contains("the edge array")
        .containsPattern("shortcut +off, as asked")
        .containsPattern("local-rounds +off, as the program does not");
    CommandResult.of("a b", "run", "wcc", "-", "--with", "numa", "--without", "numa")
        .failed(2, "both --with and --without");
    CommandResult.of("a b", "run", "wcc", "-", "--with", "magic").failed(2, "early-exit");
  }

  @Test
  void partitionReportsAndWritesAPlacement() throws IOException {
    Path file = folder.resolve("parts.csv");
    assertThat(
            CommandResult.of(
                    "=a b\nb c\nc =a",
                    "partition",
                    "-",
                    "--strategy",
                    "oblivious",
                    "--shares",
                    "1,2",
                    "--output",
                    file)
                .succeeded())
        .contains("Replication factor: 1.667", "Balance", "Time");
    assertThat(file).content().startsWith("source,target,part\n'=a,b,").hasLineCount(4);
    CommandResult.of("a b", "partition", "-", "--strategy", "grid", "--shares", "1,0")
        .failed(2, "each share");
    CommandResult.of("", "cluster", "start", folder.resolve("c"), "--capacity", "fast")
        .failed(2, "--capacity takes");
  }

  @Test
  void oneOddCellThatMakesAPropertyTextIsNamed() throws IOException {
    Path table =
        Files.writeString(folder.resolve("prices.csv"), "id,price\noil,3\negg,#REF!\nsalt,1\n");
    assertThat(CommandResult.of("", "info", CommandResult.KITCHEN, "--properties", table).err())
        .contains("line 3", "'#REF!' is not a plain number");
  }
}
