package io.cruet.master.internal.barrier;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.PartitionAttempt;
import java.util.List;
import java.util.Map;

/**
 * All that a master needs to carry on with a job.
 *
 * @param producers the seats whose regions hold the inputs of the directive's step
 * @param losses by partition, how many workers have been lost while they ran it in this step
 * @param fields the master program's own, as {@link MasterFields} saves them
 */
public record Commit(
    Directive directive,
    List<PartitionAttempt> producers,
    Map<Integer, Integer> losses,
    JobMetrics metrics,
    Map<String, byte[]> fields) {
  /** Returns the same with every seat vacant, for going back to it after workers have moved on. */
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
