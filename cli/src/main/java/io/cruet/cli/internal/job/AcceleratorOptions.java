package io.cruet.cli.internal.job;

import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.client.Job;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that run a job's dense supersteps on OpenCL devices. Any of them implies {@code
 * --accelerator}.
 */
final class AcceleratorOptions {
  @Option(
      names = "--accelerator",
      description = "Use an OpenCL device. A worker that has none starts a daemon for one.")
  boolean wanted;

  @Option(
      names = "--accelerator-socket",
      paramLabel = "FILE",
      description = "Use this running daemon. It can be repeated.")
  List<Path> sockets = new ArrayList<>();

  @Option(
      names = "--accelerator-memory",
      paramLabel = "SIZE",
      converter = UnitConverters.Bytes.class,
      description = "The most of each device to use. A larger graph streams through it.")
  @Nullable Long bytes;

  @Option(
      names = "--accelerator-block",
      paramLabel = "EDGES",
      description = "The size of a block. Default: what the cost model finds.")
  @Nullable Integer blockEdges;

  Job applyTo(Job plain) {
    Job job =
        wanted || !sockets.isEmpty() ? plain.withAccelerators(sockets.toArray(Path[]::new)) : plain;
    job = bytes == null ? job : job.withAcceleratorMemory(bytes);
    return blockEdges == null ? job : job.withAcceleratorBlock(blockEdges);
  }
}
