package io.cruet.cli.internal;

import io.cruet.client.Cluster;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/** A command that makes sense only with a cluster. */
abstract class ClusterAction implements Action {
  @Mixin ClusterOption clusterOption = new ClusterOption();

  final Terminal terminal;

  ClusterAction(Terminal terminal) {
    this.terminal = terminal;
  }

  abstract void run(Cluster cluster) throws IOException;

  @Override
  public final void run() throws IOException {
    try (Cluster cluster = clusterOption.connect(terminal)) {
      run(cluster);
    }
  }
}
