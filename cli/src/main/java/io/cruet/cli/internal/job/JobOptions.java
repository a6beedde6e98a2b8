package io.cruet.cli.internal.job;

import io.cruet.api.VertexProgram;
import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.client.Job;
import io.cruet.graph.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code cruet run} that become settings of the {@link Job}. */
final class JobOptions {
  @Option(
      names = "--source",
      paramLabel = "NAME",
      description = "The vertex to start from. Some programs take several.")
  List<String> sources = new ArrayList<>();

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "Set the parameter of that name, or if there is none stop after superstep N.")
  @Nullable Integer iterations;

  @Option(
      names = "--param",
      paramLabel = "KEY=VALUE",
      description = "Set a parameter of the program.")
  Map<String, String> parameters = new LinkedHashMap<>();

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Split the vertices into N ranges that exchange mail. Default: up to 4 for each worker.")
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

  @Option(
      names = "--layout",
      paramLabel = "NAME",
      description = "The form of the edges: auto, edges, adjacency or grid. Default: auto.")
  Job.Layout layout = Job.Layout.AUTO;

  @Option(
      names = "--partitioner",
      paramLabel = "NAME",
      description = "Where edges are placed: ${COMPLETION-CANDIDATES}. Default: ranges.")
  Job.Partitioner partitioner = Job.Partitioner.RANGES;

  @Option(
      names = "--with",
      paramLabel = "TECHNIQUE",
      split = ",",
      description = "Turn on any of ${COMPLETION-CANDIDATES}.")
  List<Job.Technique> with = new ArrayList<>();

  @Option(
      names = "--without",
      paramLabel = "TECHNIQUE",
      split = ",",
      description = "Turn off any of those.")
  List<Job.Technique> without = new ArrayList<>();

  @Option(
      names = "--mail-budget",
      paramLabel = "SIZE",
      converter = UnitConverters.Bytes.class,
      description =
          "The most mail that a partition may send in a superstep, such as 512M. Default: a sixth"
              + " of the heap.")
  @Nullable Long mailBudget;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = UnitConverters.Time.class,
      description = "Stop the job after a time such as 90s or 5m.")
  @Nullable Duration timeout;

  @Option(
      names = "--no-recovery",
      description = "On a cluster, keep no copies of the state, and fail if a process is lost.")
  boolean noRecovery;

  @Mixin AcceleratorOptions accelerators = new AcceleratorOptions();

  Job job(Class<? extends VertexProgram> program) {
    Job job =
        Job.of(program)
            .withDelivery(delivery)
            .withLayout(layout)
            .withPartitioner(partitioner)
            .withRecovery(!noRecovery);
    for (Job.Technique technique : Job.Technique.values()) {
      if (with.contains(technique) && without.contains(technique)) {
        throw new BadInputException(
            technique + " is given to both --with and --without; choose one");
      } else if (with.contains(technique) || without.contains(technique)) {
        job = job.withTechnique(technique, with.contains(technique));
      }
    }
    for (Map.Entry<String, String> parameter : parameters.entrySet()) {
      job = job.withParameter(parameter.getKey(), parameter.getValue());
    }
    if (!sources.isEmpty()) {
      job = job.withSource(sources.get(0), sources.stream().skip(1).toArray(String[]::new));
    }
    if (mailBudget != null) {
      job = job.withMailBudget(mailBudget);
    }
    if (timeout != null) {
      job = job.withTimeout(timeout);
    }
    if (iterations != null) {
      job = job.withIterations(iterations);
    }
    if (partitions != null) {
      job = job.withPartitions(partitions);
    }
    return accelerators.applyTo(balance == null ? job : balanced(job, balance));
  }

  private static Job balanced(Job job, String how) {
    if (how.equals("vertices")) {
      return job.withBalance(1, 0, 0);
    } else if (how.equals("edges")) {
      return job.withBalance(0, 0, 1);
    } else if (!how.matches("(\\d+\\.?\\d*|\\.\\d+)(:(\\d+\\.?\\d*|\\.\\d+)){2}")) {
      throw new BadInputException(
          "--balance takes vertices, edges, or three weights such as 14:1:0.4, not '" + how + "'");
    }
    double[] weights = Stream.of(how.split(":", -1)).mapToDouble(Double::parseDouble).toArray();
    return job.withBalance(weights[0], weights[1], weights[2]);
  }
}
