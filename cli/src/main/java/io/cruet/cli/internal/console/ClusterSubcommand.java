package io.cruet.cli.internal.console;

import io.cruet.client.Cluster;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/**
 * The base class of subcommands that need a cluster. It connects before the work, and disconnects
 * after.
 */
public abstract class ClusterSubcommand implements Subcommand {
  @Mixin ClusterOption clusterOption = new ClusterOption();

  public final Terminal terminal;

  public ClusterSubcommand(Terminal terminal) {
    this.terminal = terminal;
  }

  public abstract void run(Cluster cluster) throws IOException;

  @Override
  public final void run() throws IOException {
    try (Cluster cluster = clusterOption.connect(terminal)) {
      run(cluster);
    }
  }
}
