package io.cruet.cli.internal;

import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.graph.BadInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that sends a command to a cluster. */
final class ClusterOption {
  private static final String VARIABLE = "CRUET_CLUSTER";

  @Option(
      names = "--cluster",
      paramLabel = "DIR",
      description =
          "A cluster's folder, or its connection file. Default: the variable " + VARIABLE + ".")
  @Nullable Path given;

  boolean isGiven(Terminal terminal) {
    return given != null || terminal.variable(VARIABLE).isPresent();
  }

  Path path(Terminal terminal) {
    return given != null
        ? given
        : terminal
            .variable(VARIABLE)
            .map(Path::of)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "this needs a cluster; give its folder with --cluster DIR, or set "
                            + VARIABLE));
  }

  Cluster connect(Terminal terminal) {
    Cluster cluster = Cruet.connect(path(terminal));
    cluster.setProgress(terminal);
    return cluster;
  }
}
