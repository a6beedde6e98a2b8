package io.cruet.worker.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkerReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WorkerTest {
  private static final PartitionAttempt MINE = new PartitionAttempt(0, new IdRange(0, 1), "w", 1);
  private static final PartitionAttempt THEIRS =
      new PartitionAttempt(1, new IdRange(1, 2), "other", 1);
  private final List<String> calls = new ArrayList<>();
  private final Worker worker = new Worker("w", Scripted::new);

  /** Throws in superstep 9. */
  private final class Scripted implements Worker.Assignment {
    @Override
    public void begin(Step step) {
      calls.add("begin " + Objects.checkIndex(step.superstep(), 9));
    }

    @Override
    public void keepOnly(List<PartitionAttempt> attempts) {}

    @Override
    public List<WorkerReport.Outcome> run(List<PartitionAttempt> attempts) {
      calls.add("run " + attempts.stream().map(PartitionAttempt::partition).toList());
      return attempts.stream()
          .map(attempt -> WorkerReport.Outcome.quiet(attempt, AggregatorValues.NONE, null, null))
          .toList();
    }

    @Override
    public long prepareNanos() {
      return 0;
    }

    @Override
    public void close() {
      calls.add("close");
    }
  }

  private Optional<WorkerReport> obey(long number, int superstep, PartitionAttempt... attempts) {
    return worker.obey(
        new Directive(
            number,
            new Step(
                Step.Kind.COMPUTE,
                superstep,
                0,
                0,
                0,
                Step.Wake.NONE,
                AggregatorValues.NONE,
                List.of(),
                List.of(),
                null),
            List.of(attempts)));
  }

  @Test
  void aRepeatedStepIsRunOnceAndAStaleOneNotAtAll() {
    assertThat(obey(2, 1, MINE, THEIRS)).isPresent().isEqualTo(obey(3, 1, MINE, THEIRS));
    assertThat(obey(1, 0, MINE, THEIRS)).isEmpty();
    assertThat(calls).containsExactly("begin 1", "run [0]");
  }

  @Test
  void onlyTheSeatOfALostWorkerRunsAgain() {
    obey(1, 0, MINE, THEIRS);
    assertThat(
            ((WorkerReport.Done) obey(2, 0, MINE, THEIRS.givenTo("w", 2)).orElseThrow()).outcomes())
        .extracting(WorkerReport.Outcome::attempt)
        .containsExactly(1L, 2L);
    assertThat(calls).containsExactly("begin 0", "run [0]", "run [1]");
  }

  @Test
  void itStartsAfreshAfterStepsThatItHasMissed() {
    obey(1, 0, MINE);
    obey(3, 2, MINE.givenTo("w", 3));
    assertThat(obey(4, 3, THEIRS)).isEmpty();
    assertThat(calls).containsExactly("begin 0", "run [0]", "close", "begin 2", "run [0]", "close");
  }

  @Test
  void aFailureIsReportedAgainAndNotRunAgain() {
    assertThat(obey(1, 9, MINE))
        .containsInstanceOf(WorkerReport.Failed.class)
        .isEqualTo(obey(2, 9, MINE));
    assertThat(calls).containsExactly("close");
  }
}
