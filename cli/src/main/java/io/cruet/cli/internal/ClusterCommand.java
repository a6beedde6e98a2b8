package io.cruet.cli.internal;

import io.cruet.client.CruetException;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.trust.Timing;
import io.cruet.store.internal.trust.TransportKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cruet cluster}, which runs a whole cluster on this machine. */
@Command(
    name = "cluster",
    description = "Start, examine or stop a cluster on this machine.",
    synopsisSubcommandLabel = "ACTION")
final class ClusterCommand {
  private static final int MAX_PROCESSES = 64;

  private ClusterCommand() {}

  static CommandLine create(Terminal terminal) {
    return new CommandLine(new ClusterCommand())
        .addSubcommand(new Start(terminal))
        .addSubcommand(new Status(terminal))
        .addSubcommand(new Stop(terminal));
  }

  abstract static class InFolder implements Action {
    @Parameters(
        paramLabel = "DIR",
        description = "The folder for its connection file, its secret and its logs.")
    Path folder = Path.of("");

    final Terminal terminal;

    InFolder(Terminal terminal) {
      this.terminal = terminal;
    }
  }

  @Command(
      name = "start",
      description = "Start the processes, and return once they are ready.",
      sortOptions = false)
  static final class Start extends InFolder {
    @Option(names = "--workers", paramLabel = "N", description = "Default: 2.")
    int workers = 2;

    @Option(names = "--stores", paramLabel = "N", description = "Memory servers. Default: 1.")
    int stores = 1;

    @Option(names = "--masters", paramLabel = "N", description = "Default: 1.")
    int masters = 1;

    @Option(
        names = "--threads",
        paramLabel = "N",
        description = "For each worker. Default: an equal share of the processors.")
    @Nullable Integer threads;

    @Option(
        names = "--transport",
        paramLabel = "NAME",
        description = "${COMPLETION-CANDIDATES}. Default: auto, the best that works.")
    TransportKind transport = TransportKind.AUTO;

    @Option(
        names = "--memory",
        paramLabel = "SIZE",
        converter = Quantities.Bytes.class,
        description =
            "What each memory server lends. Default: an equal share of a third of memory.")
    @Nullable Long memory;

    @Mixin CacheOption cache = new CacheOption();
    @Mixin CapacityOption capacity = new CapacityOption();

    @Option(
        names = "--data",
        paramLabel = "DIR",
        description = "Where named graphs are kept on disk. Default: the folder 'data' in DIR.")
    @Nullable Path data;

    @Option(names = "--no-data", description = "Keep graphs in memory only.")
    boolean noData;

    @Option(
        names = "--http-port",
        paramLabel = "N",
        description = "The HTTP service's port. Default: any that is free.")
    int httpPort;

    @Option(names = "--no-http", description = "Start no HTTP service.")
    boolean noHttp;

    @Option(
        names = "--host",
        paramLabel = "ADDRESS",
        description = "Where servers listen. Default: " + Daemon.LOOPBACK + ".")
    String host = Daemon.LOOPBACK;

    @Option(
        names = "--port",
        paramLabel = "N",
        description = "ZooKeeper's port. Default: any that is free.")
    int port;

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
        names = "--tls",
        description = "Encrypt all connections, with a certificate that is made now.")
    boolean tls;

    @Option(
        names = "--session-timeout",
        paramLabel = "TIME",
        converter = Quantities.Seconds.class,
        description = "After how long a silent process counts as lost. Default: 8s.")
    Duration session = Timing.DEFAULT.session();

    @Option(
        names = "--recovery-wait",
        paramLabel = "TIME",
        converter = Quantities.Seconds.class,
        description =
            "How long a job waits when no worker, master or memory server is left. Default: 1m.")
    Duration outage = Timing.DEFAULT.outage();

    @Option(
        names = "--checkpoint-interval",
        paramLabel = "TIME",
        converter = Quantities.Seconds.class,
        description = "How often a job's state goes to the data directory. Default: 1m.")
    Duration checkpoint = Timing.DEFAULT.checkpoint();

    Start(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() throws IOException {
      if (IntStream.of(workers, stores, masters)
          .anyMatch(count -> count < 0 || count > MAX_PROCESSES)) {
        throw new BadInputException(
            "--workers, --stores and --masters must each be from 0 to " + MAX_PROCESSES);
      } else if (zookeeper != null && tls) {
        throw new BadInputException(
            "--tls makes a certificate that an existing ensemble does not have; write a connection"
                + " file that names your own, and start the daemons by hand");
      } else if (zookeeper != null && !ClusterSettings.isAddressList(zookeeper)) {
        throw new BadInputException(
            "--zookeeper takes HOST:PORT, or several with commas between, not "
                + Document.quote(zookeeper));
      }
      int threadsEach =
          threads == null
              ? Math.max(1, Runtime.getRuntime().availableProcessors() / Math.max(1, workers))
              : threads;
      new Team(threadsEach).close();
      LocalCluster.Network network =
          new LocalCluster.Network(
              LocalCluster.checkHost(host),
              Daemon.checkPort(port),
              noHttp ? null : Daemon.checkPort(httpPort),
              zookeeper,
              !noSasl,
              tls,
              transport,
              new Timing(session, outage, checkpoint));
      ClusterSettings settings =
          new LocalCluster(folder)
              .start(
                  network,
                  new LocalCluster.Size(
                      workers,
                      stores,
                      masters,
                      threadsEach,
                      memory,
                      Stream.concat(cache.words().stream(), capacity.words().stream()).toList(),
                      noData ? null : Objects.requireNonNullElse(data, folder.resolve("data"))),
                  terminal::warn);
      terminal.print(
          String.format(
              Locale.ROOT,
              "The cluster is ready, with ZooKeeper at %s. Use it with --cluster %s",
              settings.zookeeper(),
              folder));
      Optional<String> url = new LocalCluster(folder).url();
      if (url.isPresent()) {
        terminal.print(
            "It serves HTTP at "
                + url.get()
                + ", with the token in "
                + folder.resolve(ClusterFiles.TOKEN));
      }
    }
  }

  @Command(
      name = "status",
      description = "List the processes that are running. It fails if there are none.")
  static final class Status extends InFolder {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    Status(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() throws IOException {
      ClusterSettings settings = ClusterSettings.read(folder);
      Listing listing = new Listing("processes", "role", "pid", "log");
      List<Processes.Entry> started = new Processes(folder).started();
      started.stream()
          .filter(Processes.Entry::isAlive)
          .forEach(process -> listing.add(process.role(), process.pid(), process.log()));
      if (started.stream().noneMatch(Processes.Entry::isAlive)) {
        throw new CruetException(
            "the cluster in " + folder + " is not running; start it with 'cruet cluster start'",
            null);
      }
      started.stream()
          .filter(process -> !process.isAlive())
          .forEach(
              process ->
                  terminal.warn(
                      "a " + process.role() + " has ended; see " + folder.resolve(process.log())));
      if (json) {
        Json.writeObject(
            terminal.out(),
            members -> {
              members.writeStringField("url", new LocalCluster(folder).url().orElse(null));
              members.writeStringField("zookeeper", settings.zookeeper());
              listing.writeTo(members);
            });
      } else {
        listing.print(terminal, false);
      }
    }
  }

  @Command(
      name = "stop",
      description = "End the processes. What is not in the data directory is lost.")
  static final class Stop extends InFolder {
    Stop(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() {
      new LocalCluster(folder).stop();
    }
  }
}
