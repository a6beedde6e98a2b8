package io.cruet.cli.internal.console;

import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.graph.BadInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --cluster} option, which makes a command use a cluster and not this process. */
public final class ClusterOption {

  @Option(
      names = "--cluster",
      paramLabel = "DIR",
      description = "A cluster's folder, or its connection file.")
  @Nullable Path given;

  public boolean isGiven() {
    return given != null;
  }

  public Path path() {
    if (given == null) {
      throw new BadInputException(
          "this needs a cluster; give its folder with --cluster DIR, or set CRUET_CLUSTER");
    }
    return given;
  }

  Cluster connect(Terminal terminal) {
    Cluster cluster = Cruet.connect(path());
    cluster.setProgress(terminal);
    return cluster;
  }
}
