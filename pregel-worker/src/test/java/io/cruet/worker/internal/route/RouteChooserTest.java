package io.cruet.worker.internal.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Delivery;
import io.cruet.protocol.internal.ExecutionStrategy.Layout;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.worker.internal.LocalGraph;
import io.cruet.worker.internal.LocalGraph.Storage;
import io.cruet.worker.internal.route.RouteChooser.Choice;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RouteChooserTest {
  private static final int VERTICES = 200;
  private static final int EDGES = 1000;
  private static final ExecutionStrategy AUTO = ExecutionStrategy.AUTO;

  private final LocalGraph kept = LocalGraph.random(VERTICES, EDGES, Storage.KEPT);
  private final LocalGraph unsorted = LocalGraph.random(VERTICES, EDGES, Storage.ONE_JOB);

  @AfterEach
  void closeGraphs() {
    kept.close();
    unsorted.close();
  }

  private static RouteChooser chooser(LocalGraph graph, ExecutionStrategy strategy) {
    return new RouteChooser(graph.stored(), strategy, false);
  }

  private static Choice choose(RouteChooser chooser, int activeEdges) {
    return chooser.choose(Direction.OUT, activeEdges, EDGES, VERTICES, false);
  }

  @Test
  void aKeptGraphPushesSparseSuperstepsAndPullsDenseOnes() {
    assertThat(choose(chooser(kept, AUTO), 10)).isEqualTo(Choice.PUSH);
    assertThat(choose(chooser(kept, AUTO), EDGES)).isEqualTo(Choice.PULL);
  }

  @Test
  void aPullThatNeedsWeightsTakesMoreActiveEdges() {
    assertThat(choose(chooser(kept, AUTO), 160)).isEqualTo(Choice.PULL);
    assertThat(choose(new RouteChooser(kept.stored(), AUTO, true), 160)).isEqualTo(Choice.PUSH);
  }

  @Test
  void whatTheUserAsksForStandsAtAnyDensity() {
    assertThat(choose(chooser(kept, AUTO.with(Delivery.PUSH)), EDGES)).isEqualTo(Choice.PUSH);
    assertThat(choose(chooser(kept, AUTO.with(Delivery.PULL)), 1)).isEqualTo(Choice.PULL);
    assertThat(choose(chooser(unsorted, AUTO.with(Layout.ADJACENCY)), 1)).isEqualTo(Choice.PUSH);
    RouteChooser streaming = chooser(unsorted, AUTO.with(Layout.EDGES));
    assertThat(Stream.generate(() -> choose(streaming, 1)).limit(50))
        .containsOnly(Choice.EDGE_ARRAY);
  }

  @Test
  void localRoundsAlwaysPush() {
    ExecutionStrategy rounds = AUTO.with(Technique.LOCAL_ROUNDS, true);
    assertThat(choose(chooser(kept, rounds), EDGES)).isEqualTo(Choice.PUSH);
    assertThat(choose(chooser(unsorted, rounds), 1)).isEqualTo(Choice.PUSH);
  }

  @Test
  void aSparseSuperstepSortsUnsortedEdgesAtOnce() {
    assertThat(choose(chooser(unsorted, AUTO), 1)).isEqualTo(Choice.PUSH);
  }

  @Test
  void denseSuperstepsAreStreamedUntilThatHasCostAsMuchAsSorting() {
    RouteChooser chooser = chooser(unsorted, AUTO);
    List<Choice> choices = Stream.generate(() -> choose(chooser, EDGES)).limit(10).toList();
    assertThat(choices).startsWith(Choice.EDGE_ARRAY, Choice.EDGE_ARRAY);
    assertThat(choices.stream().dropWhile(Choice.EDGE_ARRAY::equals)).containsOnly(Choice.PULL);
  }

  @Test
  void denseSuperstepsThatWillLastAreWorthSortingForAtOnce() {
    assertThat(chooser(unsorted, AUTO).choose(Direction.OUT, EDGES, EDGES, VERTICES, true))
        .isEqualTo(Choice.PULL);
  }

  @Test
  void aGraphForOneJobPushesAFewDenseSuperstepsBeforeItBuildsInEdges() {
    kept.stored().useForOneJob();
    RouteChooser chooser = chooser(kept, AUTO);
    List<Choice> choices = Stream.generate(() -> choose(chooser, EDGES)).limit(20).toList();
    assertThat(choices).startsWith(Choice.PUSH).endsWith(Choice.PULL).isSorted();
  }
}
