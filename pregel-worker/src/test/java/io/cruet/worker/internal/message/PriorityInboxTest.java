package io.cruet.worker.internal.message;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.LocalGraph;
import io.cruet.worker.internal.LocalGraph.Storage;
import io.cruet.worker.internal.SteppedJob;
import io.cruet.worker.internal.Wave;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriorityInboxTest {
  private static final int VERTICES = 2000;

  private final LocalGraph graph = LocalGraph.random(VERTICES, 10, Storage.KEPT);
  private final SteppedJob job =
      new SteppedJob(graph, Wave.of(0, 0), ExecutionStrategy.AUTO, 1, false);
  private final JobContext context = job.newContext();
  private final Inbox inbox =
      new Inbox(new VertexState(0, new VertexSpan(0, VERTICES), context, null), context.messages());
  private final PriorityInbox queue = new PriorityInbox(inbox, 0, 1, 9);

  static class Smallest extends LongVertex {
    @Override
    public LongCombiner combiner() {
      return LongCombiner.MIN;
    }

    @Override
    public void compute(LongMessages messages) {
      voteToHalt();
    }
  }

  @AfterEach
  void closeJob() {
    job.close();
    graph.close();
  }

  /** Empties a queue, two entries at a time, and returns its vertices bucket by bucket. */
  private static List<List<Integer>> bucketsOf(PriorityInbox queue) {
    List<List<Integer>> buckets = new ArrayList<>();
    while (queue.lowestBucket() != Long.MAX_VALUE) {
      queue.moveTo(queue.lowestBucket());
      List<Integer> bucket = new ArrayList<>();
      int[] batch = new int[2];
      while (queue.ready() > 0) {
        Arrays.stream(batch, 0, queue.take(batch)).forEach(bucket::add);
      }
      buckets.add(bucket);
    }
    return buckets;
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -3, 1020, -(1L << 40), 1L << 61})
  void theLowestBucketComesFirstWhereverTheRingStarts(long first) {
    queue.startAt(first);
    queue.enqueue(1, first + 900);
    queue.enqueue(2, first + 5);
    queue.enqueue(3, first);
    queue.enqueue(4, first + 5);
    queue.enqueue(5, first + 5);
    assertThat(queue.lowestBucket()).isEqualTo(first);
    assertThat(bucketsOf(queue)).containsExactly(List.of(3), List.of(2, 4, 5), List.of(1));
  }

  @Test
  void aBucketThatHasPassedCountsAsTheCurrentOneAndAFarOneAsTheLast() {
    queue.startAt(100);
    queue.enqueue(1, Long.MAX_VALUE);
    queue.enqueue(2, 100 + 1024);
    queue.enqueue(3, 101);
    queue.enqueue(4, 99);
    queue.enqueue(5, Long.MIN_VALUE);
    assertThat(bucketsOf(queue)).containsExactly(List.of(4, 5), List.of(3), List.of(1, 2));
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, Long.MAX_VALUE})
  void theMostExtremeBucketsLoseNoVertex(long bucket) {
    queue.startAt(bucket);
    queue.enqueue(7, bucket);
    assertThat(bucketsOf(queue)).containsExactly(List.of(7));
  }

  @Test
  void aBucketMayGrowWhileItIsBeingTaken() {
    queue.enqueue(1, 0);
    queue.enqueue(2, 0);
    assertThat(queue.take(new int[1])).isOne();
    IntStream.range(3, 100).forEach(vertex -> queue.enqueue(vertex, 0));
    assertThat(bucketsOf(queue)).containsExactly(IntStream.range(2, 100).boxed().toList());
  }

  @Test
  void drainingMakesEveryQueuedVertexActive() {
    IntStream.range(0, VERTICES).forEach(vertex -> queue.enqueue(vertex, vertex < 1500 ? 2 : 70));
    assertThat(queue.drain()).isEqualTo(VERTICES);
    assertThat(Arrays.copyOf(inbox.active.ids, inbox.active.size))
        .isEqualTo(IntStream.range(0, VERTICES).toArray());
    assertThat(queue.lowestBucket()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void shardsOwnRunsOfIdsInTurn() {
    PriorityInbox second = new PriorityInbox(inbox, 1, 2, 9);
    assertThat(IntStream.of(0, 511, 512, 1023, 1024, 1536).filter(second::owns))
        .containsExactly(512, 1023, 1536);
  }

  @Test
  void anotherShardQueuesAForwardedMessageOnlyIfItIsAnImprovement() {
    List<PriorityInbox> shards =
        List.of(new PriorityInbox(inbox, 0, 2, 9), new PriorityInbox(inbox, 1, 2, 9));
    Arrays.fill(inbox.words(), 50);
    shards.get(0).forward(600, 30);
    shards.get(0).forward(600, 40);
    shards.get(0).forward(601, 50);
    shards.get(0).forward(602, 10);

    assertThat(shards.get(0).handOver(shards)).isEqualTo(4);
    shards.get(1).receive(MessageLoops.of(new Smallest(), false), message -> (long) message / 10);

    assertThat(bucketsOf(shards.get(0))).isEmpty();
    assertThat(bucketsOf(shards.get(1))).containsExactly(List.of(602), List.of(600));
    assertThat(IntStream.of(600, 601, 602).mapToLong(inbox::wordOf)).containsExactly(30L, 50L, 10L);
    assertThat(inbox.peek(576)).isEqualTo(1L << (600 - 576) | 1L << (602 - 576));
    assertThat(shards.get(0).handOver(shards)).isZero();
  }
}
