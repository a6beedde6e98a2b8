package io.cruet.cli.internal.cluster;

import io.cruet.worker.internal.daemon.WorkerCapacity;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --capacity} option, which gives a worker's relative speed for load balancing. */
final class CapacityOption {
  @Option(
      names = "--capacity",
      paramLabel = "HOW",
      description =
          "What a worker's share follows: threads; a number of threads that it is worth; profile,"
              + " which measures once and is remembered; or reprofile. Default: threads.")
  String text = "threads";

  WorkerCapacity capacity() {
    return WorkerCapacity.parse(text);
  }

  /** Returns the arguments that pass this option on to a worker process. */
  List<String> arguments() {
    return capacity() instanceof WorkerCapacity.Threads ? List.of() : List.of("--capacity", text);
  }
}
