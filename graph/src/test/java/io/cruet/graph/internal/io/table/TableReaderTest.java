package io.cruet.graph.internal.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.ParsedGraph;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();

  private static String lines(String slashed) {
    return slashed.replace(" / ", "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2 / 2 3",
        "1\t2\r\n2\t3\r\n",
        "1,2\r2,3",
        "1;2 / 2;3",
        "1|2 / 2|3",
        "  1   2  /  / \t2\t 3 / ",
        "1, 2 / 2 , 3",
        "1,\t2 / 2,\t3",
        "1\t2 / 2 3",
        "# note / % note / 1 2 / #1 9 / 2 3 # note",
        "\uFEFFsource,target / 1,2 / 2,3",
        "Target;SOURCE / 2;1 / 3;2",
        "\"from\",\"to\" / \"1\",\"2\" / \"2\",\"3\"",
        "My graph /  / src dst / 1 2 / 2 3",
        "Exported on 3 May, 2024,, / ,, / label,source,target / x,1,2 / ,, / y,2,3",
        "sep=; / a;b / 1;2 / 2;3",
        "Ends,,Other / source,target,note / 1,2,x / 2,3,y",
        ",u,v / 0,1,2 / 1,2,3",
        ":START_ID(P),:END_ID(P),:TYPE / 1,2,KNOWS / 2,3,KNOWS",
        "source,target / 1,2 / source,target / 2,3",
        "1,2, / 2,3,",
        "1 2 {} / 2 3 {}",
        "#target,source / 2,1 / 3,2",
        "node1 node2 / 1 2 / 2 3",
        "Id,Source,Target,Type / 0,1,2,Directed / 1,2,3,Directed"
      })
  void theSameEdgesAreReadHoweverTheyAreLaidOut(String text) {
    assertThat(ParsedGraph.of(lines(text)).edges()).containsExactly("1>2", "2>3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      value = {
        "1 2 2.5e-1 / 2 3 1E1 => 1>2:0.25 2>3:10",
        "from;to;weight / a;b;1,5 => a>b:1.5",
        "a;b;1.234,5 / b;c;2.000 => a>b:1234.5 b>c:2000",
        "a;b;1,234 => a>b:1.234",
        "a b 0,5 / b c 2 => a>b:0.5 b>c:2",
        "a,b,\"1,234.5\" => a>b:1234.5",
        "1 2 3 1082008561 / 2 3 -4 1082008562 => 1>2:3 2>3:-4",
        "Weight,Source,Target / +3,a,b => a>b:3",
        "a b {'weight': 2.5, 'x': 1} / b c {} => a>b:2.5 b>c:1",
        "New York\tLos Angeles => New York>Los Angeles",
        "\"New York\" Boston 3 => New York>Boston:3",
        "source,target / \"a,1\",\"b \"\"2\"\"\" => a,1>b \"2\"",
        "source,target / #java,#jvm / \"# x\",y => # x>y #java>#jvm",
        "node1 node2 / node2 node3 => node1>node2 node2>node3",
        "source a / a target => a>target source>a",
        "source,target,type / a,b,Undirected => a>b b>a",
        "source,target,type / a,b,Undirected / b,c,Directed => a>b b>a b>c",
        "% sym unweighted / % 1 2 2 / 1 2 => 1>2 2>1",
        "% bip posweighted / 1 1 5 => left:1>right:1:5",
        "# Undirected graph: x.txt / 1 2 => 1>2 2>1",
        "123456789012 1 123456789 / 1 12345678 1 => 123456789012>1:123456789 1>12345678:1"
      })
  void namesAndWeightsAreReadAsMeant(String text, String edges) {
    assertThat(String.join(" ", ParsedGraph.of(lines(text)).edges())).isEqualTo(edges);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      value = {
        "1 2 / oops / 2 3 => line 2: 'oops' is not an edge",
        "oops / 1 2 / 2 3 => line 1: 'oops' is not an edge",
        "1 2 NaN => line 1: the weight 'NaN' is not a finite number",
        "1 2 3 / 2 3 1f => line 2: the weight '1f'",
        "1 2 3 / 2 3 1e999 => line 2: the weight is too large",
        "1 2 3 / 2 3 => line 2: '2 3' has no weight",
        "1 2 / 2 3 4 => line 2: '2 3 4' has 3 fields",
        "1,2, / 2,3,4 => line 2: '2 3 4' has 3 fields",
        "1 2 3 4 / 2 3 4 => --format adjacency",
        "source,target / Smith, J.,Jones => line 2: 'Smith J. Jones' has 3 fields",
        "a,b / \"c,d / e,f => line 2: a quoted field does not end",
        "a\tb\t1,234 => line 1: the weight '1,234' may be a fraction",
        "a;b;1,5 / b;c;2.5 => line 2: the weight '2.5' does not have the decimal mark ','",
        "2B,410,AER,2965 => --columns",
        "# Nodes: 3 Edges: 5 / 1 2 => line 1: the header promises 5 edges, but the file holds 1",
        "`` => it is empty",
        "source,target => holds no vertices or edges"
      })
  void aFaultIsRefusedWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> ParsedGraph.of(lines(text)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("g.txt")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      value = {
        "1 100000 / 1e+05 2 => line 2: '1e+05' is not a plain whole number",
        "zoë a / zoe\u0308 b => 'zoë' is spelled in two ways",
        "x y / 1 2 => line 1: 'x y' is taken for a header",
        "who,whom / a,b / b,c / c,a => line 1: 'who whom' is taken for an edge",
        "#java scala / a b => line 1: '#java scala' is taken for a comment",
        "source,target,km / a,b,3 => use --columns 1,2,3",
        "1 2 9007199254740993 => line 1: the weight 9007199254740993 has more digits"
      })
  void aGuessIsNeverSilent(String text, String warning) {
    assertThat(ParsedGraph.of(lines(text)).warnings()).singleElement().asString().contains(warning);
  }

  @Test
  void optionsSettleWhatAFileLeavesOpen() {
    assertThat(ParsedGraph.of("x y\n1 2", DEFAULTS.withHeader(false)).edges())
        .containsExactly("1>2", "x>y");
    assertThat(ParsedGraph.of("who,whom\na,b", DEFAULTS.withHeader(true)).edges())
        .containsExactly("a>b");
    assertThat(ParsedGraph.of("#a b", DEFAULTS.withComments("")).edges()).containsExactly("#a>b");
    assertThat(ParsedGraph.of("a\tb\t1,234", DEFAULTS.withDecimal('.')).edges())
        .containsExactly("a>b:1234");
    assertThat(ParsedGraph.of("p,q,r\na,b,3", DEFAULTS.withColumns("Q", "p", "3")).edges())
        .containsExactly("b>a:3");
    assertThat(ParsedGraph.of("user,film\n1,1", DEFAULTS.withBipartite(true)).edges())
        .containsExactly("user:1>film:1");
    assertThatThrownBy(
            () -> ParsedGraph.of("source,target\na,b", DEFAULTS.withColumns("source", "x")))
        .hasMessageContaining("the headings are 'source', 'target'");
  }

  @Test
  void anUndirectedLoopCountsOnce() {
    GraphHeader header = ParsedGraph.of("1 1\n1 2", DEFAULTS.withUndirected(true)).header();
    assertThat(List.of(header.edges(), header.loops(), header.arcs())).containsExactly(2L, 1L, 3L);
  }

  @Property(seed = "4", tries = 300)
  void theOutcomeDoesNotDependOnWhereTheFileIsSplit(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 90) int blockBytes) {
    Random random = new Random(seed);
    String separator = List.of(" ", "\t", ",", ";").get(random.nextInt(4));
    List<String> odd =
        List.of(
            "é",
            "007",
            "-5",
            "\"q r\"",
            separator.equals(" ") ? "x" : "\"two\r\nlines\"",
            "12345678901234567");
    StringBuilder text =
        new StringBuilder("source" + separator + "target" + separator + "weight\n");
    for (int line = 0; line < 60; line++) {
      Supplier<String> name =
          () ->
              random.nextInt(30) == 0
                  ? odd.get(random.nextInt(odd.size()))
                  : "" + random.nextInt(500);
      int kind = random.nextInt(150);
      text.append(
          kind == 0
              ? "oops"
              : kind < 8
                  ? ""
                  : kind < 14
                      ? "# a note"
                      : name.get() + separator + name.get() + separator + random.nextInt(9) / 2.0);
      text.append(List.of("\n", "\r\n", "\r").get(random.nextInt(3)));
    }
    assertThat(outcome(text.toString(), 3, blockBytes))
        .isEqualTo(outcome(text.toString(), 1, 1 << 16));
  }

  private static Object outcome(String text, int threads, int blockBytes) {
    try {
      return ParsedGraph.of(
          GraphInput.of(new ByteArrayInputStream(text.getBytes(UTF_8)), "g"),
          DEFAULTS,
          threads,
          blockBytes);
    } catch (BadInputException e) {
      return e.getMessage();
    }
  }

  /** Padding takes a row off the fast paths, and must change nothing. */
  @Property(seed = "14", tries = 300)
  void theFastPathsReadWhatTheSlowOneDoes(@ForAll long seed) {
    Random random = new Random(seed);
    String separator = List.of(" ", "\t", ",", ";", "|").get(random.nextInt(5));
    List<String> names =
        List.of(
            "a",
            "7",
            "007",
            "twelve-bytes",
            "thirteen-byte",
            "thirteen-bytf",
            "eight888",
            "é",
            "#x",
            "source",
            "-1",
            "~!");
    boolean weighted = random.nextBoolean();
    Supplier<String> row =
        () ->
            names.get(random.nextInt(names.size()))
                + separator
                + names.get(random.nextInt(names.size()))
                + (weighted
                    ? separator
                        + List.of("3", "-20", "0.5", "1234567890123456").get(random.nextInt(4))
                    : "");
    List<String> rows =
        Stream.concat(
                Stream.of("source" + separator + "target" + (weighted ? separator + "weight" : "")),
                Stream.generate(row).limit(400))
            .toList();
    ReadOptions options = DEFAULTS.withHeader(true);
    assertThat(ParsedGraph.of(String.join("\n", rows), options))
        .isEqualTo(ParsedGraph.of(String.join(" \n", rows), options));
  }
}
