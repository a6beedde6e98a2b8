package io.cruet.cli.internal;

import io.cruet.api.VertexProgram;
import io.cruet.client.Job;
import io.cruet.graph.BadInputException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape a job. */
final class JobOptions {
  @Option(names = "--source", paramLabel = "NAME", description = "The vertex to start from.")
  @Nullable String source;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "For pagerank, exactly N updates. For others, stop after superstep N.")
  @Nullable Integer iterations;

  @Option(
      names = "--param",
      paramLabel = "KEY=VALUE",
      description = "Set a parameter of the program.")
  Map<String, String> parameters = new LinkedHashMap<>();

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Split the vertices into N ranges that exchange mail. Default: 1.")
  @Nullable Integer partitions;

  @Option(
      names = "--balance",
      paramLabel = "HOW",
      description =
          "What ranges have equal shares of: vertices, edges, or weights as VERTEX:IN:OUT.")
  @Nullable String balance;

  @Option(
      names = "--delivery",
      paramLabel = "HOW",
      description = "auto, push or pull. Push saves the memory of in-edges. Default: auto.")
  Job.Delivery delivery = Job.Delivery.AUTO;

  Job job(Class<? extends VertexProgram> program) {
    Job job = Job.of(program).withDelivery(delivery);
    for (Map.Entry<String, String> parameter : parameters.entrySet()) {
      job = job.withParameter(parameter.getKey(), parameter.getValue());
    }
    if (source != null) {
      job = job.withSource(source);
    }
    if (iterations != null) {
      job = job.withIterations(iterations);
    }
    if (partitions != null) {
      job = job.withPartitions(partitions);
    }
    return balance == null ? job : balanced(job, balance);
  }

  private static Job balanced(Job job, String how) {
    if (how.equals("vertices")) {
      return job.withBalance(1, 0, 0);
    } else if (how.equals("edges")) {
      return job.withBalance(0, 0, 1);
    } else if (!how.matches("(\\d+\\.?\\d*|\\.\\d+)(:(\\d+\\.?\\d*|\\.\\d+)){2}")) {
      throw new BadInputException(
          "--balance takes vertices, edges, or three weights such as 8:1:0.25, not '" + how + "'");
    }
    double[] weights = Stream.of(how.split(":", -1)).mapToDouble(Double::parseDouble).toArray();
    return job.withBalance(weights[0], weights[1], weights[2]);
  }
}
