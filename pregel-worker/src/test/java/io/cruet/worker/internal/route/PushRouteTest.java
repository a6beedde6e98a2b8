package io.cruet.worker.internal.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Delivery;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.LocalGraph;
import io.cruet.worker.internal.LocalGraph.Storage;
import io.cruet.worker.internal.SteppedJob;
import io.cruet.worker.internal.Wave;
import io.cruet.worker.internal.Wave.Option;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.compute.Worklist;
import io.cruet.worker.internal.message.Broadcasts;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PushRouteTest {
  private static final ExecutionStrategy PUSH = ExecutionStrategy.AUTO.with(Delivery.PUSH);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPushWithinAPartitionWritesNoRow(boolean versioned) {
    Wave wave = Wave.of(20, 4);
    try (LocalGraph graph = LocalGraph.random(5000, 15_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, PUSH, 2, versioned)) {
      for (int hop = 0; hop < wave.hops(); hop++) {
        job.step();
        assertThat(job.messages()).isPositive();
        assertThat(job.count(Counter.PUSHED_STEPS)).isOne();
        assertThat(job.count(Counter.SHORTCUT_STEPS)).isOne();
        assertThat(job.rows()).isEmpty();
      }
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  static Stream<Arguments> cutsBeforeAndAfter() {
    return Stream.of(
        Arguments.of(new int[] {}, new int[] {}),
        Arguments.of(new int[] {}, new int[] {77, 4100}),
        Arguments.of(new int[] {4096}, new int[] {4096}),
        Arguments.of(new int[] {3000}, new int[] {5001}),
        Arguments.of(new int[] {10, 8200}, new int[] {}));
  }

  /** The version after one superstep is a snapshot, and later ones are appended to it. */
  @ParameterizedTest
  @MethodSource("cutsBeforeAndAfter")
  void aNewAttemptGetsExactlyTheMessagesThatWereInTheInbox(int[] before, int[] after) {
    Wave wave = Wave.of(20, 4, Option.ODD_FINISH);
    try (LocalGraph graph = LocalGraph.random(9000, 36_000, Storage.KEPT)) {
      for (int steps = 1; steps <= wave.hops(); steps++) {
        try (SteppedJob job = new SteppedJob(graph, wave, PUSH, 2, true, before)) {
          IntStream.range(0, steps).forEach(step -> job.step());
          assertThat(job.messages()).isPositive();
          job.reassign(after);
          assertThat(job.finish()).as("after %d steps", steps).isEqualTo(wave.expectedOn(graph));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 30", "3, 9000"})
  void aFinishedVertexGetsNothing(int threads, int senders) {
    Wave wave = Wave.of(senders, 3, Option.ODD_FINISH);
    try (LocalGraph graph = LocalGraph.random(9000, 45_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, PUSH, threads, false)) {
      job.step();
      job.step();
      assertThat(job.count(Counter.VERTICES_RUN))
          .isEqualTo(
              graph.edges().stream()
                  .filter(edge -> edge.source() < senders && edge.target() % 2 == 0)
                  .map(LocalGraph.Edge::target)
                  .distinct()
                  .count());
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 9000, false", "3, 100, false", "3, 9000, true", "4, 9000, true"})
  void onlyALargeFrontierOnThreeOrMoreThreadsGoesThroughTheOutboxes(
      int threadCount, int senders, boolean throughOutboxes) {
    try (LocalGraph graph = LocalGraph.random(9000, 45_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, Wave.of(0, 0), PUSH, threadCount, false)) {
      JobContext context = job.newContext();
      ComputeThreads threads = new ComputeThreads(context);
      VertexState state = new VertexState(0, new VertexSpan(0, graph.vertices()), context, null);
      PartitionMessages messages = PartitionMessages.of(state, context.messages());
      Inbox inbox = messages.inbox();
      Broadcasts broadcasts = messages.outward();
      IntStream.range(0, senders).forEach(id -> broadcasts.list.add(id, Wave.wordOf(id, 0)));
      broadcasts.listedEdges = threads.outboxOf(0).pusher(Direction.OUT).locate(broadcasts.list);

      new PushRoute(context, threads, new Worklist(context, threads, state), inbox)
          .send(broadcasts);

      assertThat(contentsOf(inbox).isEmpty()).isEqualTo(throughOutboxes);
      assertThat(inbox.takeOwn()).isEqualTo(throughOutboxes);
      assertThat(contentsOf(inbox))
          .isEqualTo(
              graph.edges().stream()
                  .filter(edge -> edge.source() < senders)
                  .collect(
                      Collectors.toMap(
                          LocalGraph.Edge::target,
                          edge -> Wave.wordOf(edge.source(), 0),
                          Long::sum)));
    }
  }

  private static Map<Integer, Long> contentsOf(Inbox inbox) {
    Map<Integer, Long> contents = new HashMap<>();
    inbox.forEachRecipient(id -> contents.put(id, inbox.wordOf(id)));
    return contents;
  }

  /** Superstep 0 runs by groups and the others from a list, so both kinds of sender are pushed. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aLargeFrontierGivesTheSameResultOnAnyNumberOfThreads(int threads) {
    Wave wave = Wave.of(9000, 3, Option.WEIGHTED);
    try (LocalGraph graph = LocalGraph.random(9000, 45_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, PUSH, threads, false)) {
      job.step();
      assertThat(job.rows()).isEmpty();
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  @Test
  void withoutTheShortcutEveryMessageGoesThroughTheRow() {
    Wave wave = Wave.of(20, 3);
    try (LocalGraph graph = LocalGraph.random(500, 2000, Storage.KEPT);
        SteppedJob job =
            new SteppedJob(graph, wave, PUSH.with(Technique.SHORTCUT, false), 1, false)) {
      job.step();
      assertThat(job.rows()).hasSize(1);
      assertThat(job.count(Counter.SHORTCUT_STEPS)).isZero();
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  /** A batch holds 1,024 messages, and the degrees lie on both sides of that and of a block. */
  @ParameterizedTest
  @CsvSource({"KEPT, false", "KEPT, true", "TINY_BLOCKS, false", "TINY_BLOCKS, true"})
  void everyEdgeOfAHubCarriesOneMessageAcrossBatchesAndBlocks(Storage storage, boolean inward) {
    int[] degrees = {3, 1023, 1024, 0, 1025, 4, 5, 2500, 15, 16, 17, 1};
    List<LocalGraph.Edge> edges = new ArrayList<>();
    for (int hub = 0; hub < degrees.length; hub++) {
      for (int i = 0; i < degrees[hub]; i++) {
        int other = degrees.length + (7 * i + hub) % 2900;
        edges.add(new LocalGraph.Edge(hub, other, 1 + i % 11));
        edges.add(new LocalGraph.Edge(other, hub, 1 + i % 13));
      }
    }
    Wave wave =
        inward
            ? Wave.of(3000, 3, Option.WEIGHTED, Option.INWARD)
            : Wave.of(3000, 3, Option.WEIGHTED);
    try (LocalGraph graph = new LocalGraph(3000, edges, storage);
        SteppedJob whole = new SteppedJob(graph, wave, PUSH, 1, false);
        SteppedJob split = new SteppedJob(graph, wave, PUSH, 2, false, 1500)) {
      assertThat(whole.finish()).isEqualTo(wave.expectedOn(graph));
      assertThat(split.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }
}
