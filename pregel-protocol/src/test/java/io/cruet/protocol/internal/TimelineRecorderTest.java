package io.cruet.protocol.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TimelineRecorderTest {
  @Property(tries = 60, seed = "12")
  void howeverLongAJobAndWheneverItsMasterChangesItsTimelineIsSmallAndLosesNothing(
      @ForAll @IntRange(min = 1, max = 3000) int supersteps,
      @ForAll @IntRange(min = 1, max = 500) int tenure) {
    TimelineRecorder recorder = new TimelineRecorder(Timeline.EMPTY);
    for (int superstep = 0; superstep < supersteps; superstep++) {
      recorder = superstep % tenure == 0 ? new TimelineRecorder(recorder.timeline()) : recorder;
      recorder.add(new WorkerReport.Done("first", superstep, List.of(), 0, 3000, 1000));
      recorder.add(
          new WorkerReport.Done("late " + superstep / 50, superstep, List.of(), 0, 1000, 0));
      recorder.end(
          superstep,
          List.of(
              new WorkerReport.Outcome(
                  0,
                  0,
                  0,
                  superstep,
                  OptionalLong.empty(),
                  0,
                  new WorkCounters(),
                  AggregatorValues.NONE,
                  null,
                  null)));
    }

    Timeline timeline = recorder.timeline();
    assertThat(timeline.intervals())
        .hasSizeBetween(
            Math.min(supersteps, TimelineRecorder.MAX_INTERVALS / 2),
            TimelineRecorder.MAX_INTERVALS);
    assertThat(timeline.workers()).hasSizeLessThanOrEqualTo(TimelineRecorder.MAX_WORKERS);
    int next = 0;
    for (Timeline.Interval interval : timeline.intervals()) {
      assertThat(interval.first()).isEqualTo(next);
      assertThat(interval.messages())
          .isEqualTo(LongStream.range(next, next + interval.supersteps()).sum());
      assertThat(interval.busyMicros()[0]).isEqualTo(3L * interval.supersteps());
      assertThat(interval.fetchMicros()[0]).isEqualTo(interval.supersteps());
      next += interval.supersteps();
    }
    assertThat(next).isEqualTo(supersteps);
  }
}
