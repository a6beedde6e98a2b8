package io.cruet.cli.internal.cluster;

import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.TransportKind;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that are written into a new cluster's connection file, which tells every process how
 * to reach ZooKeeper and which transport and timeouts to use.
 */
final class ConnectionOptions {
  @Option(
      names = "--zookeeper",
      paramLabel = "HOST:PORT,...",
      description = "Use this ensemble, under a root of the cluster's own, and start none.")
  @Nullable String zookeeper;

  @Option(
      names = "--no-sasl",
      description =
          "For an ensemble with no SASL: send it a password that is derived from the secret.")
  boolean noSasl;

  @Option(
      names = "--transport",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: auto, the best that works.")
  TransportKind transport = TransportKind.AUTO;

  @Option(
      names = "--session-timeout",
      paramLabel = "TIME",
      converter = UnitConverters.Seconds.class,
      description = "After how long a silent process counts as lost. Default: 8s.")
  Duration session = RecoveryTimeouts.DEFAULT.session();

  @Option(
      names = "--recovery-wait",
      paramLabel = "TIME",
      converter = UnitConverters.Seconds.class,
      description =
          "How long a job waits when no worker, master or memory server is left. Default: 1m.")
  Duration outage = RecoveryTimeouts.DEFAULT.outage();

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "TIME",
      converter = UnitConverters.Seconds.class,
      description = "How often a job's state goes to the data directory. Default: 1m.")
  Duration checkpoint = RecoveryTimeouts.DEFAULT.checkpoint();

  LocalCluster.Network network(String host, int port, @Nullable Integer httpPort, boolean tls) {
    if (zookeeper != null && tls) {
      throw new BadInputException(
          "--tls makes a certificate that an existing ensemble does not have; write a connection"
              + " file that names your own, and start the daemons by hand");
    } else if (zookeeper != null && !ClusterSettings.isAddressList(zookeeper)) {
      throw new BadInputException(
          "--zookeeper takes HOST:PORT, or several with commas between, not "
              + Quoting.of(zookeeper));
    }
    return new LocalCluster.Network(
        host,
        port,
        httpPort,
        zookeeper,
        !noSasl,
        tls,
        transport,
        new RecoveryTimeouts(session, outage, checkpoint));
  }
}
