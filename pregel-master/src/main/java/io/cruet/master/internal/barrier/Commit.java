package io.cruet.master.internal.barrier;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.PartitionAttempt;
import java.util.List;
import java.util.Map;

/**
 * The record of a barrier, with everything that a new master needs to resume the job.
 *
 * @param producers the attempts whose regions hold the inputs of the directive's step
 * @param losses for each partition, how many workers were lost while running it in this step
 * @param fields the Java fields of the master's program object, as {@link MasterFields} saves them
 */
public record Commit(
    Directive directive,
    List<PartitionAttempt> producers,
    Map<Integer, Integer> losses,
    JobMetrics metrics,
    Map<String, byte[]> fields) {
  /**
   * Returns a copy in which no partition is assigned, for restoring a checkpoint that is older than
   * the workers' state.
   */
  public Commit vacated() {
    long next = directive.number() + 1;
    return new Commit(
        new Directive(
            next,
            directive.step(),
            directive.attempts().stream().map(attempt -> attempt.givenTo("", next)).toList()),
        producers,
        Map.of(),
        metrics,
        fields);
  }
}
