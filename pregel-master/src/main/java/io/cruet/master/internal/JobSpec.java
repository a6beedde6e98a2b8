package io.cruet.master.internal;

import io.cruet.api.VertexProgram;
import io.cruet.protocol.internal.Plan;
import java.util.Map;
import java.util.OptionalInt;

/**
 * A job as it is submitted.
 *
 * @param parameters as the user wrote them
 * @param iterations the parameter of that name if the program has one; else the last superstep
 */
public record JobSpec(
    Class<? extends VertexProgram> program,
    Map<String, String> parameters,
    OptionalInt iterations,
    int partitions,
    Balance balance,
    Plan.Delivery delivery) {}
