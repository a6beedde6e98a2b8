package io.cruet.protocol.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RecorderTest {
  @Property(tries = 60, seed = "12")
  void howeverLongAJobAndWheneverItsMasterChangesItsTimelineIsSmallAndLosesNothing(
      @ForAll @IntRange(min = 1, max = 3000) int supersteps,
      @ForAll @IntRange(min = 1, max = 500) int tenure) {
    Recorder recorder = new Recorder(Timeline.EMPTY);
    for (int superstep = 0; superstep < supersteps; superstep++) {
      recorder = superstep % tenure == 0 ? new Recorder(recorder.timeline()) : recorder;
      recorder.add(new Report.Done("first", superstep, List.of(), 0, 3000, 1000));
      recorder.add(new Report.Done("late " + superstep / 50, superstep, List.of(), 0, 1000, 0));
      recorder.end(
          superstep,
          List.of(
              new Report.Outcome(
                  0,
                  0,
                  0,
                  superstep,
                  OptionalLong.empty(),
                  0,
                  new Effort(),
                  Totals.NONE,
                  null,
                  null)));
    }

    Timeline timeline = recorder.timeline();
    assertThat(timeline.stretches())
        .hasSizeBetween(Math.min(supersteps, Recorder.MAX_STRETCHES / 2), Recorder.MAX_STRETCHES);
    assertThat(timeline.workers()).hasSizeLessThanOrEqualTo(Recorder.MAX_WORKERS);
    int next = 0;
    for (Timeline.Stretch stretch : timeline.stretches()) {
      assertThat(stretch.first()).isEqualTo(next);
      assertThat(stretch.messages())
          .isEqualTo(LongStream.range(next, next + stretch.supersteps()).sum());
      assertThat(stretch.busyMicros()[0]).isEqualTo(3L * stretch.supersteps());
      assertThat(stretch.fetchMicros()[0]).isEqualTo(stretch.supersteps());
      next += stretch.supersteps();
    }
    assertThat(next).isEqualTo(supersteps);
  }
}
