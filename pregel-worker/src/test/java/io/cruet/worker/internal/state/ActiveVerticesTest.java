package io.cruet.worker.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ActiveVerticesTest {
  /** Its group 0 starts at id 4,096. */
  private static final VertexSpan SPAN = new VertexSpan(5000, 14_000);

  private final ActiveVertices active = new ActiveVertices(SPAN);

  private int[] listed() {
    return Arrays.copyOf(active.ids, active.size);
  }

  private List<Integer> marked() {
    List<Integer> groups = new ArrayList<>();
    active.forEachMarkedGroup(groups::add);
    return groups;
  }

  @Test
  void theListGrowsAndKeepsItsOrder() {
    IntStream.range(5000, 9000).forEach(active::add);
    active.reserve(20_000);
    assertThat(active.ids.length - active.size).isGreaterThanOrEqualTo(20_000);
    assertThat(listed()).isEqualTo(IntStream.range(5000, 9000).toArray());
    assertThat(marked()).isEmpty();
  }

  @Test
  void markingTheListEmptiesItIntoGroupsThatCountFromTheBase() {
    IntStream.of(13_999, 5000, 8192, 5001, 8191, 5000).forEach(active::add);
    active.markListed();
    assertThat(listed()).isEmpty();
    assertThat(marked()).containsExactly(14, 63, 64, 154);
    assertThat(active.countMarkedGroups()).isEqualTo(4);
  }

  @Test
  void listingTheMarksNamesOnceEachVertexThatIsAwakeOrHasAMessage() {
    long[] awake = new long[SPAN.groups()];
    long[] withMessage = new long[SPAN.groups()];
    awake[64] = 0b0011;
    withMessage[64] = 0b1010;
    withMessage[15] = 1L << 63;
    active.markGroup(64);
    active.markGroup(100);
    IntStream.of(8193, 5119, 5119, 6000).forEach(active::add);

    active.listMarked(awake, withMessage);

    assertThat(listed()).containsExactly(5119, 8192, 8193, 8195);
    assertThat(marked()).isEmpty();
  }

  @Test
  void withNoMarksTheListIsLeftAsItIs() {
    IntStream.of(9000, 5000, 9000).forEach(active::add);
    active.listMarked(new long[SPAN.groups()], new long[SPAN.groups()]);
    assertThat(listed()).containsExactly(9000, 5000, 9000);
  }

  @Test
  void marksAreAddedReplacedAndClearedAWordAtATime() {
    active.markGroups(1, 0b01);
    active.markGroups(1, 0b10);
    active.markGroup(130);
    assertThat(marked()).containsExactly(64, 65, 130);
    active.setMarkedGroups(1, 0b100);
    assertThat(marked()).containsExactly(66, 130);
    active.clearMarks();
    active.markGroup(20);
    assertThat(marked()).containsExactly(20);
  }
}
