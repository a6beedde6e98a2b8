package io.cruet.cli.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.cli.internal.console.Terminal;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class SimpleRunParserTest {
  private final Terminal terminal = Terminal.system();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run pagerank g.txt",
        "run --undirected bfs --source b @g.txt --source a,c --simplify",
        "run P g.txt --jar p.jar --output out.csv --stats s.json --explain",
        "run sssp g.txt --iterations 010 --threads +2 --repeat 3",
        "run pagerank g.txt --param a=1 --param b=x=y,z --param a=2"
      })
  void aSimpleCommandLineIsReadAsPicocliReadsIt(String line) {
    String[] words = line.split(" ", -1);
    RunCommand expected = new RunCommand(terminal);
    new CommandLine(expected)
        .setExpandAtFiles(false)
        .parseArgs(Arrays.copyOfRange(words, 1, words.length));
    assertThat(SimpleRunParser.parse(terminal, words))
        .usingRecursiveComparison()
        .withEqualsForType(Path::equals, Path.class)
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "info g.txt",
        "run pagerank",
        "run pagerank g.txt more",
        "run pagerank -",
        "run pagerank g.txt --help",
        "run pagerank g.txt --verbose",
        "run pagerank g.txt --config settings",
        "run pagerank g.txt --output",
        "run pagerank g.txt --output --explain",
        "run pagerank g.txt --output=a.csv",
        "run pagerank g.txt --output a.csv --output b.csv",
        "run pagerank g.txt --explain --explain",
        "run pagerank g.txt --threads two",
        "run pagerank g.txt --iterations -1",
        "run pagerank g.txt --param damping",
        "run pagerank g.txt --param a=\"b\""
      })
  void anythingElseIsLeftToPicocli(String line) {
    assertThat(SimpleRunParser.parse(terminal, line.split(" ", -1))).isNull();
  }
}
