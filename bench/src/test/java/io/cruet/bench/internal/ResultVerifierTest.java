package io.cruet.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The graph has a triangle whose short cut is heavy, a tail, and a separate pair. */
class ResultVerifierTest {
  private static final String GRAPH = "0 1 1\n1 2 1\n0 2 5\n2 3 2\n4 5 1\n";
  private static final double FAR = Double.POSITIVE_INFINITY;

  @TempDir Path folder;

  private InputEdges edges(String text) throws IOException {
    return InputEdges.read(Files.writeString(folder.resolve("graph.wel"), text));
  }

  private ResultVerifier rows(String rows) throws IOException {
    Path file = Files.writeString(folder.resolve("result.tsv"), "vertex\tvalue\n" + rows);
    return new ResultVerifier("tiny", edges(GRAPH), file);
  }

  private ResultVerifier result(double... values) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int vertex = 0; vertex < values.length; vertex++) {
      text.append(vertex).append('\t').append(values[vertex]).append('\n');
    }
    return rows(text.toString());
  }

  @Test
  void aResultNeedsExactlyOneRowForEachVertex() {
    assertThatThrownBy(() -> rows("")).hasMessageContaining("vertex 0 has no value");
    assertThatThrownBy(() -> result(0, 0, 0, 0, 0)).hasMessageContaining("vertex 5 has no value");
    assertThatThrownBy(() -> result(0, 0, 0, 0, 0, 0, 0)).hasMessageContaining("a row too many");
    assertThatThrownBy(() -> rows("1\t0\n1\t0\n")).hasMessageContaining("a row too many");
  }

  @Test
  void onlyShortestDistancesPass() throws IOException {
    result(0, 1, 2, 4, FAR, FAR).distances(0, true, 4);
    result(0, 1, 1, 2, FAR, FAR).distances(0, false, 4);
    assertThatThrownBy(() -> result(0, 1, 5, 7, FAR, FAR).distances(0, true, 4))
        .hasMessageContaining("vertex 2 is at 5.0, but its best edge gives 2.0");
    assertThatThrownBy(() -> result(0, 1, 2, 3, FAR, FAR).distances(0, true, 4))
        .hasMessageContaining("vertex 3 is at 3.0");
    assertThatThrownBy(() -> result(0, 1, 1, FAR, FAR, FAR).distances(0, false, 4))
        .hasMessageContaining("vertex 3 is at Infinity");
    assertThatThrownBy(() -> result(0, 1, 1, 2, FAR, FAR).distances(0, false, 5))
        .hasMessageContaining("4 vertices are reached, and 5 by GAP");
  }

  @Test
  void splitAndMergedComponentsAreRejected() throws IOException {
    result(0, 0, 0, 0, 4, 4).components(2);
    assertThatThrownBy(() -> result(0, 0, 0, 4, 4, 4).components(2))
        .hasMessageContaining("2 and 3 are in different components");
    assertThatThrownBy(() -> result(0, 0, 0, 0, 0, 0).components(2))
        .hasMessageContaining("there are 1 components, and 2 by GAP");
  }

  @Test
  void theReferenceRanksAreThoseWorkedOutByHand() throws IOException {
    assertThat(ResultVerifier.pageRank(edges("0 1 1\n"), 1, false))
        .containsExactly(new double[] {0.075, 0.5}, within(1e-12));
    assertThat(ResultVerifier.pageRank(edges("0 1 1\n"), 1, true))
        .containsExactly(new double[] {0.2875, 0.7125}, within(1e-12));
  }

  @Test
  void oneWrongRankOrTooFewIterationsAreRejected() throws IOException {
    double[] ranks = ResultVerifier.pageRank(edges(GRAPH), 5, true);
    result(ranks).matches(ranks);
    double[] nudged = ranks.clone();
    nudged[4] *= 1.0001;
    assertThatThrownBy(() -> result(nudged).matches(ranks)).hasMessageContaining("vertex 4 has");
    assertThatThrownBy(() -> result(ResultVerifier.pageRank(edges(GRAPH), 4, true)).matches(ranks))
        .hasMessageContaining("the answer on tiny is wrong");
  }

  @Test
  void dependenciesMustAddUpToWhatTheDepthsGive() throws IOException {
    double sum = result(0, 1, 1, 2, FAR, FAR).dependencySum();
    result(0, 0, 1, 0, 0, 0).dependencies(sum);
    assertThatThrownBy(() -> result(0, 1, 1, 0, 0, 0).dependencies(sum))
        .hasMessageContaining("add up to 2.0, not 1.0");
  }

  @Test
  void resultsThatCannotBeComparedDifferInfinitely() {
    double[] expected = {1, 2};
    assertThat(ResultVerifier.difference(new double[] {1, 3}, expected)).isEqualTo(0.5);
    assertThat(ResultVerifier.difference(new double[] {1}, expected)).isInfinite();
    assertThat(ResultVerifier.difference(new double[] {1, Double.NaN}, expected)).isInfinite();
  }
}
