package io.cruet.master.internal.plan;

import io.cruet.api.VertexProgram;
import io.cruet.master.internal.balance.BalanceWeights;
import io.cruet.protocol.internal.ExecutionStrategy;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalInt;

/**
 * A job as it is submitted.
 *
 * @param parameters the program's parameters, as the user wrote them
 * @param iterations the value of the program's {@code iterations} parameter if it has one, and
 *     otherwise the last superstep to run
 * @param save the property under which to save the result, or an empty string
 */
public record JobSpec(
    Class<? extends VertexProgram> program,
    Map<String, String> parameters,
    OptionalInt iterations,
    Layout layout,
    Limits limits,
    String save) {
  /**
   * How the work is partitioned and executed, which never affects the result. With 0 partitions the
   * engine chooses the number.
   */
  public record Layout(int partitions, BalanceWeights balance, ExecutionStrategy strategy) {
    public static final Layout DEFAULT =
        new Layout(0, BalanceWeights.DEFAULT, ExecutionStrategy.AUTO);
  }

  /**
   * A job's resource limits. With a {@code mailBytes} of 0 each worker chooses its message budget,
   * and a timeout of 0 means no limit. Recovery applies only on a cluster.
   */
  public record Limits(long mailBytes, Duration timeout, boolean recovery) {
    public static final Limits DEFAULT = new Limits(0, Duration.ZERO, true);
  }
}
