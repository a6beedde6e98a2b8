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
 * @param parameters as the user wrote them
 * @param iterations the parameter of that name if the program has one; else the last superstep
 * @param save the property that the result becomes, or an empty string
 */
public record JobSpec(
    Class<? extends VertexProgram> program,
    Map<String, String> parameters,
    OptionalInt iterations,
    Layout layout,
    Limits limits,
    String save) {
  /**
   * How the work is spread. No result depends on it. A count of 0 leaves the partitions to the
   * engine.
   */
  public record Layout(int partitions, BalanceWeights balance, ExecutionStrategy strategy) {
    public static final Layout DEFAULT =
        new Layout(0, BalanceWeights.DEFAULT, ExecutionStrategy.AUTO);
  }

  /**
   * What a job may use. A budget of 0 leaves it to each worker, and a timeout of 0 is none.
   * Recovery applies on a cluster alone.
   */
  public record Limits(long mailBytes, Duration timeout, boolean recovery) {
    public static final Limits DEFAULT = new Limits(0, Duration.ZERO, true);
  }
}
