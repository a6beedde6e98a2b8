package io.cruet.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Vertex;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.ReadOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultTest {
  private final EngineFixture fixture = EngineFixture.plain();

  @AfterEach
  void close() {
    fixture.close();
  }

  private static String text(Result result, ResultFormat format) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    result.write(out, format);
    return out.toString(UTF_8);
  }

  @Test
  void namesStayTextInEveryFormat() throws IOException {
    Result result =
        fixture.run(
            Job.of(ShortestPaths.class).withSource("=1+1"),
            "source,target,weight\n=1+1,\"a,\"\"b\"\"\",0.1\n\"t\tu\",-5,2");
    assertThat(text(result, ResultFormat.TSV))
        .isEqualTo("vertex\tdistance\n-5\tInfinity\n=1+1\t0\na,\"b\"\t0.1\n\"t\tu\"\tInfinity\n");
    assertThat(text(result, ResultFormat.CSV))
        .isEqualTo("vertex,distance\n-5,Infinity\n'=1+1,0\n\"a,\"\"b\"\"\",0.1\nt\tu,Infinity\n");
    assertThat(text(result, ResultFormat.RAW_CSV)).contains("\n=1+1,0\n");
    assertThat(text(result, ResultFormat.JSON_LINES).lines())
        .contains(
            "{\"vertex\":\"-5\",\"distance\":\"Infinity\"}",
            "{\"vertex\":\"a,\\\"b\\\"\",\"distance\":0.1}");
  }

  static class AnyDouble extends DoubleVertex {
    @Override
    public void compute(DoubleMessages messages) {
      setValue(id() == 0 ? -0.0 : Double.longBitsToDouble(RandomMessageProgram.mix(id())));
      voteToHalt();
    }
  }

  @Test
  void doublesReadBackExactly() throws IOException {
    Result result =
        fixture.run(
            Job.of(AnyDouble.class),
            IntStream.range(0, 9000).mapToObj(i -> i + " " + i).collect(Collectors.joining("\n")));
    assertThat(
            text(result, ResultFormat.TSV)
                .lines()
                .skip(1)
                .map(line -> (Object) Double.valueOf(line.substring(line.indexOf('\t')))))
        .containsExactlyElementsOf(EngineFixture.values(result).values());
  }

  @Test
  void theTopSkipsInfinityAndBreaksTiesByName() {
    assertThat(
            fixture.run(Job.of(BreadthFirstSearch.class).withSource("a"), "a c / a b / z a").top(2))
        .extracting(Result.Row::toString)
        .containsExactly("b\t1", "c\t1");
  }

  @Test
  void aResultOutlivesItsGraphButNotItsOwnClosing() {
    Graph graph = fixture.load("a b", ReadOptions.defaults());
    Result result = fixture.run(Job.of(WeakComponents.class), graph);
    graph.close();
    assertThat(result.row("b").value("component")).isEqualTo("a");
    assertThatThrownBy(() -> fixture.run(Job.of(PageRank.class), graph))
        .hasMessage("the graph is closed");
    result.close();
    assertThatThrownBy(() -> result.row("b")).hasMessage("the result is closed");
  }

  record Unprintable() {
    @Override
    public String toString() {
      throw new UnsupportedOperationException();
    }
  }

  static class Spoiler extends Vertex<Unprintable, String> {
    @Override
    public void compute(Iterable<String> messages) {
      setValue(new Unprintable());
      voteToHalt();
    }
  }

  @Test
  void aFileIsWrittenWholeOrNotAtAll(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("out.csv"), "old");
    assertThatThrownBy(() -> fixture.run(Job.of(Spoiler.class), "a b").write(file))
        .hasMessageContaining("while it was being written");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
    assertThat(file).hasContent("old");
  }
}
