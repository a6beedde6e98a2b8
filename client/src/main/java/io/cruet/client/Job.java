package io.cruet.client;

import io.cruet.api.VertexProgram;
import io.cruet.graph.BadInputException;
import io.cruet.master.internal.Arguments;
import io.cruet.master.internal.Balance;
import io.cruet.master.internal.JobSpec;
import io.cruet.protocol.internal.Plan;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/** A vertex program and its settings. Each {@code with} method returns a changed copy. */
public final class Job {
  /** How broadcasts travel. The mail that arrives is the same. */
  public enum Delivery {
    /** Chosen anew in each superstep. */
    AUTO,
    /** Always from the senders. It is slower for dense supersteps, but needs no in-edges. */
    PUSH,
    /** Always by the receivers. */
    PULL
  }

  private final JobSpec spec;

  private Job(JobSpec spec) {
    this.spec = spec;
  }

  public static Job of(Class<? extends VertexProgram> program) {
    return new Job(
        new JobSpec(
            program, Map.of(), OptionalInt.empty(), 1, Balance.DEFAULT, Plan.Delivery.AUTO));
  }

  /** Sets a parameter that the program declares, by its text. A vertex is given by its name. */
  public Job withParameter(String name, Object value) {
    Map<String, String> parameters = new TreeMap<>(spec.parameters());
    parameters.put(name, value.toString());
    return new Job(
        new JobSpec(
            spec.program(),
            parameters,
            spec.iterations(),
            spec.partitions(),
            spec.balance(),
            spec.delivery()));
  }

  /** Sets the parameter {@code source}. */
  public Job withSource(String vertex) {
    return withParameter("source", vertex);
  }

  /**
   * Sets the parameter {@code iterations} if the program has one. Any other program stops after the
   * superstep of that number at the latest.
   */
  public Job withIterations(int iterations) {
    if (iterations < 0) {
      throw new BadInputException("iterations must be at least 0, not " + iterations);
    }
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            OptionalInt.of(iterations),
            spec.partitions(),
            spec.balance(),
            spec.delivery()));
  }

  /** Splits the vertices into ranges that exchange mail through the store. One is the fastest. */
  public Job withPartitions(int partitions) {
    if (partitions < 1 || partitions > Plan.MAX_PARTITIONS) {
      throw new BadInputException(
          "partitions must be from 1 to " + Plan.MAX_PARTITIONS + ", not " + partitions);
    }
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            spec.iterations(),
            partitions,
            spec.balance(),
            spec.delivery()));
  }

  /** Says what a vertex, an in-edge and an out-edge each count for when ranges are made equal. */
  public Job withBalance(double vertex, double inEdge, double outEdge) {
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            spec.iterations(),
            spec.partitions(),
            new Balance(vertex, inEdge, outEdge),
            spec.delivery()));
  }

  public Job withDelivery(Delivery delivery) {
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            spec.iterations(),
            spec.partitions(),
            spec.balance(),
            Plan.Delivery.valueOf(delivery.name())));
  }

  /** Checks the program and its parameters as far as that can be done with no graph. */
  public void check() {
    Failures.explaining("the job", () -> Arguments.check(spec));
  }

  JobSpec spec() {
    return spec;
  }
}
