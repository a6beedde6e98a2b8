package io.cruet.graph.internal.io.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Format;
import io.cruet.graph.internal.ParsedGraph;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.io.text.MetadataComments;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Damaged files give a graph or a clear error, and the same one wherever threads split them. */
class FuzzTest {
  private static final int FILES_A_TRY = 30;
  private static final List<String> SAMPLES =
      List.of(
          "# Nodes: 3 Edges: 2\n1\t2\t0.5\n2\t3\t1e1\n",
          "Title\n\nSource;Target;Weight;Type\n\"a;\n\"\"\";zoë;1,5;Directed\nb;c;2;Undirected\n",
          "% sym posweighted\n% 2 3 3\n1 2 3 100\n2 3 1 101\n",
          MetadataComments.EDGE_LIST + "\n" + MetadataComments.LONE_VERTEX + "\"x\\n\"\na\tb\n",
          "%%MatrixMarket matrix coordinate real symmetric\n"
              + MetadataComments.MATRIX_NAMES
              + "\n% \"a\"\n% \"b\"\n2 2 2\n2 1 0.5\n2 2 1\n",
          "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
          "c x\np sp 3 2\na 1 2 7\na 2 3 1\n",
          "4 2 011 1\n1 2 5 3 1\n1 1 5\n1 1 1\n1\n",
          "*Vertices 3 1\n1 \"a b\"\n2 c\n*Arcs\n1 2 3\n*Edgeslist\n2 1 3\n*Matrix\n0 1\n",
          "<?xml version='1.0' encoding='UTF-8'?><graphml><key"
              + " id='weight'><default>2</default></key><graph edgedefault='directed'><node"
              + " id='a'/><edge source='a' target='&#98;'><data"
              + " key='weight'>1</data></edge></graph></graphml>",
          "graph [ directed 1 node [ id 1 label \"a&#x41;\" ]\n"
              + "node [ id \"b&#98;\" ] edge [ source 1 target 1 weight 2 x [ y 1 ] ] ]",
          "[1,0,[[2,1.5],[\"x\",2]]]\n[2,[0],[]]\n",
          "\1\0\0\0\2\0\0\0\3\0\0\0\4\0\0\0");
  private static final List<String> PIECES =
      List.of(
          "\n",
          "\r",
          " ",
          "\t",
          ",",
          ";",
          "\"",
          "0",
          "1",
          "9",
          "-",
          ".",
          "e",
          "[",
          "]",
          "<",
          ">",
          "&",
          "#",
          "%",
          "*",
          "\0",
          "ÿ",
          "\\",
          "4294967296",
          "99999999999999999999",
          "NaN");

  @Property(seed = "6")
  void damageGivesAGraphOrAClearError(@ForAll long seed) {
    Random random = new Random(seed);
    for (int i = 0; i < FILES_A_TRY; i++) {
      checkOneDamagedFile(random);
    }
  }

  private static void checkOneDamagedFile(Random random) {
    StringBuilder text = new StringBuilder(SAMPLES.get(random.nextInt(SAMPLES.size())));
    for (int i = random.nextInt(4); i >= 0; i--) {
      int at = random.nextInt(text.length() + 1);
      int end =
          random.nextInt(12) == 0 ? text.length() : Math.min(text.length(), at + random.nextInt(3));
      text.replace(at, end, random.nextBoolean() ? "" : PIECES.get(random.nextInt(PIECES.size())));
    }
    byte[] bytes = text.toString().getBytes(random.nextBoolean() ? UTF_8 : ISO_8859_1);
    Format[] formats = Format.values();
    ReadOptions options =
        random.nextInt(5) > 0
            ? ReadOptions.defaults()
            : ReadOptions.defaults().withFormat(formats[random.nextInt(formats.length)].toString());
    assertThat(outcome(bytes, options, 2, 1 + random.nextInt(40)))
        .as("%s", text)
        .isEqualTo(outcome(bytes, options, 1, 1 << 12));
  }

  private static Object outcome(byte[] bytes, ReadOptions options, int threads, int blockBytes) {
    try {
      return ParsedGraph.of(
          GraphInput.of(new ByteArrayInputStream(bytes), "fuzzed"), options, threads, blockBytes);
    } catch (BadInputException e) {
      assertThat(e.getMessage()).startsWith("fuzzed").hasLineCount(1).doesNotContain("Exception");
      return e.getMessage();
    }
  }
}
