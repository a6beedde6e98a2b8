package io.cruet.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.cruet.api.Vertex;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.WriteOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever Cruet writes, it reads back the same. */
class RoundTripTest {
  private static final List<String> ODD_NAMES =
      List.of(
          "a b",
          " pad ",
          "x,y",
          "x;y",
          "q\"r",
          "\"q\"",
          "two\nlines",
          "cr\rlf\r\n",
          "t\tab",
          "#tag",
          "%",
          "=1+1",
          "-x",
          "<&>'",
          "zoë😀",
          "007",
          "1e5",
          "source",
          "target",
          "weight",
          "NaN",
          "\\N",
          "[1",
          "*Vertices",
          "7");

  private static String escaped(String name) {
    return name.codePoints().mapToObj(c -> "&#" + c + ";").collect(Collectors.joining());
  }

  private static String randomGraphMl(Random random) {
    int naming = random.nextInt(3);
    List<String> names =
        IntStream.range(0, 1 + random.nextInt(12))
            .mapToObj(
                i ->
                    naming == 0
                        ? "" + (i + 1)
                        : naming == 1
                            ? "" + random.nextLong()
                            : ODD_NAMES.get(random.nextInt(ODD_NAMES.size())))
            .distinct()
            .map(RoundTripTest::escaped)
            .toList();
    boolean weighted = random.nextBoolean();
    StringBuilder xml =
        new StringBuilder(
            "<graphml><key id='weight'/><graph edgedefault='"
                + (random.nextBoolean() ? "" : "un")
                + "directed'>");
    names.forEach(name -> xml.append("<node id='" + name + "'/>"));
    for (int i = random.nextInt(20); i >= 0; i--) {
      double weight =
          List.of(random.nextDouble(), -random.nextInt(9) * 1.0, 1.234, 1e300)
              .get(random.nextInt(4));
      xml.append(
              "<edge source='"
                  + names.get(random.nextInt(names.size()))
                  + "' target='"
                  + names.get(random.nextInt(names.size()))
                  + "'>")
          .append(weighted ? "<data key='weight'>" + weight + "</data>" : "")
          .append("</edge>");
    }
    return xml + "</graph></graphml>";
  }

  static class Describe extends Vertex<String, String> {
    @Override
    public void compute(Iterable<String> messages) {
      setValue(
          isDirected()
              + " "
              + IntStream.range(0, outDegree())
                  .mapToObj(edge -> outNeighbor(edge) + ":" + outWeight(edge))
                  .toList());
      voteToHalt();
    }
  }

  private static Map<String, Object> described(EngineFixture fixture, Graph graph) {
    return EngineFixture.values(fixture.run(Job.of(Describe.class), graph));
  }

  @Property(seed = "7")
  void everyFormatKeepsNamesWeightsDirectionAndLoneVertices(@ForAll long seed) throws IOException {
    Random random = new Random(RandomMessageProgram.mix(seed));
    Path folder = Files.createTempDirectory("cruet");
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph = fixture.load(randomGraphMl(random), ReadOptions.defaults());
      for (String extension : List.of("txt", "csv", "tsv", "mtx", "graphml")) {
        Path file =
            folder.resolve(
                "g." + extension + List.of("", "", ".gz", ".zst").get(random.nextInt(4)));
        Path vertices = folder.resolve("v." + extension);
        boolean table = extension.endsWith("sv");
        graph.write(
            file,
            table
                ? WriteOptions.defaults().withRawNames(true).withVertices(vertices)
                : WriteOptions.defaults());
        Graph again =
            fixture.cruet.load(
                file,
                table ? ReadOptions.defaults().withVertices(vertices) : ReadOptions.defaults());
        assertThat(described(fixture, again)).as(extension).isEqualTo(described(fixture, graph));
        assertThat(again.info()).as(extension).isEqualTo(graph.info());
      }
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"edge-list-1.txt", "matrix-1.mtx"})
  void filesOfEveryVersionStillOpen(String name) throws IOException {
    try (EngineFixture fixture = EngineFixture.plain();
        InputStream file = getClass().getResourceAsStream("/formats/" + name)) {
      Graph graph = fixture.cruet.load(file, name, ReadOptions.defaults());
      assertThat(
              EngineFixture.values(
                  fixture.run(Job.of(ShortestPaths.class).withSource("zoë"), graph)))
          .containsExactly(
              entry("#ann", 2.5),
              entry("bob lee", 0.5),
              entry("lone", Double.POSITIVE_INFINITY),
              entry("zoë", 0.0));
    }
  }

  @Test
  void csvIsHarmlessAndWarnsOfWhatItCannotHold(@TempDir Path folder) {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph = fixture.load("=1+1 @x / lone", ReadOptions.defaults().withFormat("adjacency"));
      assertThat(graph.write(folder.resolve("g.csv")))
          .singleElement()
          .asString()
          .contains("--write-vertices");
      assertThat(folder.resolve("g.csv")).hasContent("source,target\n'=1+1,'@x");
    }
  }

  @Test
  void aResultBecomesAttributesOfTheVerticesInGraphMl(@TempDir Path folder) throws Exception {
    try (EngineFixture fixture = EngineFixture.plain()) {
      fixture.run(Job.of(WeakComponents.class), "x a<b / x y").write(folder.resolve("r.graphml"));
      var xml =
          DocumentBuilderFactory.newDefaultInstance()
              .newDocumentBuilder()
              .parse(folder.resolve("r.graphml").toFile());
      assertThat(
              XPathFactory.newDefaultInstance()
                  .newXPath()
                  .evaluate("//node[@id='y']/data[@key=//key[@attr.name='component']/@id]", xml))
          .isEqualTo("a<b");
      assertThat(fixture.cruet.load(folder.resolve("r.graphml")).info().edges()).isEqualTo(2);
    }
  }
}
