package io.cruet.graph.internal.io.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.ParsedGraph;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();

  private static String lines(String slashed) {
    return slashed.replace(" / ", "\n");
  }

  /** Returns the names and the edges, and checks that line ends and encodings change neither. */
  private static String read(String slashed, ReadOptions options) {
    ParsedGraph graph = ParsedGraph.of(lines(slashed), options);
    for (byte[] saved :
        List.of(
            slashed.replace(" / ", "\r\n").getBytes(UTF_8),
            slashed.replace(" / ", "\r").getBytes(StandardCharsets.UTF_16),
            ("\uFEFF" + lines(slashed) + "\n").getBytes(UTF_8))) {
      assertThat(ParsedGraph.of("g.txt", saved, options).edges()).isEqualTo(graph.edges());
    }
    return (String.join(",", graph.names()) + " | " + String.join(" ", graph.edges())).strip();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      value = {
        "%%MatrixMarket matrix coordinate real general / % note / 3 3 1 / 1 2 0.5 => 1,2,3 |"
            + " 1>2:0.5",
        "%%MatrixMarket matrix coordinate pattern symmetric / 2 2 2 / 2 1 / 2 2 => 1,2 | 1>2 2>1"
            + " 2>2",
        "%%MatrixMarket matrix coordinate integer skew-symmetric / 2 2 1 / 2 1 3 => 1,2 | 1>2:-3"
            + " 2>1:3",
        "%%MatrixMarket matrix coordinate pattern general / 1 2 1 / 1 1 => column:1,column:2,row:1"
            + " | row:1>column:1",
        "%%MatrixMarket matrix array real general / 2 2 / 0 / 4 / 5 / 0 => 1,2 | 1>2:5 2>1:4",
        "c roads / p sp 3 1 / c more / a 1 2 7 => 1,2,3 | 1>2:7",
        "p edge 2 1 / e 1 2 => 1,2 | 1>2 2>1",
        "% METIS / 4 2 / 2 4 / 1 /  / 1 => 1,2,3,4 | 1>2 1>4 2>1 4>1",
        "3 1 011 / 9 2 5 / 9 1 5 / 9 => 1,2,3 | 1>2:5 2>1:5",
        "*Vertices 3 / 1 \"ann lee\" 0.1 0.2 / 2 bob / *Arcs / 1 2 3 c Blue / *Edges => 3,ann"
            + " lee,bob | ann lee>bob:3",
        "*Network n / *vertices 3 / *arcslist / 1 2 3 / *edges / 2 3 => 1,2,3 | 1>2 1>3 2>3 3>2",
        "*Vertices 2 / *Matrix / 0 2 / 0 0 => 1,2 | 1>2:2",
        "<graphml><key id='w' for='edge' attr.name='Weight'><default>4</default></key> /"
            + " <graph><edge source='a&amp;' target='b'/><node id='a&amp;'/><node id='b'/><node"
            + " id='c'/><edge source='b' target='c'><data key='w'>2</data></edge></graph></graphml>"
            + " => a&,b,c | a&>b:4 b>c:2",
        "<?xml version='1.0'?> / <graphml><graph edgedefault='undirected'><node id='a'><graph><node"
            + " id='b'/></graph></node><edge source='a' target='b'/></graph></graphml> => a,b | a>b"
            + " b>a",
        "Creator \"me\" / graph [ / node [ id 1 source \"x\" ] node [ id 2 ] node [ id 3 ] / edge ["
            + " source 1 target 2 value 3 ] ] => 1,2,3 | 1>2:3 2>1:3",
        "graph [ edge [ source 1 target 2 graphics [ a 1 ] ] node [ id 1 ] node [ id 2 ] directed 1"
            + " ] => 1,2 | 1>2",
        "[1,0,[[2,1.5],[3,2]]] / [4,{\"a\":1},[]] => 1,2,3,4 | 1>2:1.5 1>3:2"
      })
  void aFormatIsKnownByItsContent(String text, String graph) {
    assertThat(read(text, DEFAULTS)).isEqualTo(graph);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a b c / d", "a: b c / d:", "a,b,c / d", "# note / a\tb\tc /  / d"})
  void anAdjacencyListKeepsItsLoneVertices(String text) {
    assertThat(read(text, DEFAULTS.withFormat("adjacency"))).isEqualTo("a,b,c,d | a>b a>c");
    assertThatThrownBy(() -> ParsedGraph.of("a b\nc \"\" d", DEFAULTS.withFormat("adjacency")))
        .hasMessageContaining("line 2");
  }

  @Test
  void optionsChooseLabelsAndWeights() {
    String gml =
        "graph [ directed 1 node [ id 1 label \"Zo&#235;\" ] node [ id 2 label \"b\" ] edge ["
            + " source 1 target 2 km 9 ] ]";
    assertThat(read(gml, DEFAULTS.withLabels(true).withWeight("km"))).isEqualTo("Zoë,b | Zoë>b:9");
    ParsedGraph twins = ParsedGraph.of(lines("*Vertices 2 / 1 x / 2 x"));
    assertThat(twins.names()).containsExactly("x", "x (2)");
    assertThat(twins.warnings()).singleElement().asString().contains("line 3", "--no-labels");
    assertThatThrownBy(() -> ParsedGraph.of(gml, DEFAULTS.withColumns("1", "2")))
        .hasMessageContaining("--columns does not apply");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      value = {
        "%%MatrixMarket matrix coordinate pattern general / 2 2 2 / 1 2 => line 2: the header"
            + " promises 2 entries, but the file holds 1",
        "%%MatrixMarket matrix coordinate pattern general / 2 2 1 / 0 2 => line 3: '0 2' needs a"
            + " vertex from 1 to 2",
        "%%MatrixMarket matrix coordinate complex general / 1 1 0 => has complex entries",
        "%%MatrixMarket matrix coordinate real general / 1099511627776 1099511627776 0 => the"
            + " header claims 1099511627776 vertices",
        "p sp 1099511627776 1 => the header claims 1099511627776 vertices",
        "*Vertices 1099511627776 => the header claims 1099511627776 vertices",
        "p sp 2 2 / a 1 2 1 => line 1: the header promises 2 edges",
        "p sp 2 1 / a 1 2 => line 2: 'a 1 2' is not an edge",
        "3 3 / 2 3 / 1 3 / 1 2 => valid both as METIS and as an edge list",
        "*Vertices 2 / *Arcs / 1 3 => line 3: '1 3' needs a vertex from 1 to 2",
        "<graphml><graph> / <node id='a'/> => it may be cut off",
        "<graphml><graph> / <node id='a'/><node id='a'/></graph></graphml> => line 2: the vertex"
            + " 'a' is declared a second time",
        "<graphml><graph><hyperedge/></graph></graphml> => a hyperedge",
        "<gexf/> => not <graphml>",
        "graph [ / node [ id 1 ] => it may be cut off",
        "graph [ / edge [ source 1 ] ] => line 2: the edge has no target",
        "[1,0,[[2,1]]] / [2,0,[[1 => line 2",
        "{\"nodes\": []} => JSON of another shape",
        "digraph g { a -> b } => Graphviz"
      })
  void aFaultIsRefusedWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> ParsedGraph.of(lines(text)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("g.txt")
        .hasMessageContaining(message);
  }

  @Test
  void anEdgeThatMetisListsAtOneEndOnlyIsRefused() {
    assertThatThrownBy(() -> ParsedGraph.of("g.graph", "3 2\n2 3\n1\n2".getBytes(UTF_8), DEFAULTS))
        .hasMessageContaining("line 4: vertex 3 does not list");
  }

  @Test
  void xmlNeverLoadsAnEntity(@TempDir Path folder) throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "12345");
    String xml =
        "<!DOCTYPE graphml [<!ENTITY x SYSTEM '"
            + secret.toUri()
            + "'>]><graphml><key id='weight'/><graph><edge source='a' target='b'><data"
            + " key='weight'>&x;</data></edge></graph></graphml>";
    assertThatThrownBy(() -> ParsedGraph.of(xml))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("12345");
    String unreachable =
        "<!DOCTYPE graphml SYSTEM '"
            + folder.resolve("absent.dtd").toUri()
            + "'><graphml><graph><node id='a'/></graph></graphml>";
    assertThat(ParsedGraph.of(unreachable).names()).containsExactly("a");
  }

  @Test
  void geminisPairsAreKnownWithAndWithoutWeights() {
    ByteBuffer pairs =
        ByteBuffer.allocate(16)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(0)
            .putInt(1)
            .putInt(1)
            .putInt(70_000);
    assertThat(ParsedGraph.of("g", pairs.array(), DEFAULTS).edges())
        .containsExactly("0>1", "1>70000");
    ByteBuffer triples =
        ByteBuffer.allocate(24)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(0)
            .putInt(1)
            .putFloat(2.5f)
            .putInt(1)
            .putInt(2)
            .putFloat(1);
    assertThat(ParsedGraph.of("g", triples.array(), DEFAULTS).edges())
        .containsExactly("0>1:2.5", "1>2:1");
    assertThatThrownBy(() -> ParsedGraph.of("g", Arrays.copyOf(pairs.array(), 12), DEFAULTS))
        .hasMessageContaining("may be cut off");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4 / 5 / 6 / 7",
        "Label,Id / w,4 / x,5 / y,6 / z,7",
        "id:ID(P),name / 4,w / 5,x / 6,y / 7,z"
      })
  void aVertexFileAddsLoneVertices(String vertices, @TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("g.v"), lines(vertices));
    assertThat(ParsedGraph.of("4 5", DEFAULTS.withVertices(file)).names())
        .containsExactly("4", "5", "6", "7");
    assertThat(ParsedGraph.of("4 9", DEFAULTS.withVertices(file)).warnings())
        .singleElement()
        .asString()
        .contains("1 in all");
    assertThat(ParsedGraph.of(Files.writeString(folder.resolve("g.e"), "4 5"), DEFAULTS).warnings())
        .singleElement()
        .asString()
        .contains("--vertices");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void namesSurviveEveryUsualEncoding(String encoding) {
    assertThat(
            ParsedGraph.of("g", "zoë,d’or\nb,c\n".getBytes(Charset.forName(encoding)), DEFAULTS)
                .edges())
        .containsExactly("b>c", "zoë>d’or");
  }
}
