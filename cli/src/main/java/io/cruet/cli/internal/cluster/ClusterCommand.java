package io.cruet.cli.internal.cluster;

import io.cruet.cli.internal.console.CacheOption;
import io.cruet.cli.internal.console.JsonOutput;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.client.CruetException;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.store.internal.config.ClusterSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    description = "Start, examine or stop a cluster on this machine, or set one up for others.",
    synopsisSubcommandLabel = "ACTION")
public final class ClusterCommand {
  private static final int MAX_PROCESSES = 64;

  private ClusterCommand() {}

  public static CommandLine create(Terminal terminal) {
    return new CommandLine(new ClusterCommand())
        .addSubcommand(new Start(terminal))
        .addSubcommand(new Status(terminal))
        .addSubcommand(new Stop(terminal))
        .addSubcommand(new Init(terminal));
  }

  abstract static class InFolder implements Subcommand {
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
        names = "--memory",
        paramLabel = "SIZE",
        converter = UnitConverters.Bytes.class,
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
        description = "Where servers listen. Default: " + DaemonCommand.LOOPBACK + ".")
    String host = DaemonCommand.LOOPBACK;

    @Option(
        names = "--port",
        paramLabel = "N",
        description = "ZooKeeper's port. Default: any that is free.")
    int port;

    @Option(
        names = "--tls",
        description = "Encrypt all connections, with a certificate that is made now.")
    boolean tls;

    @Mixin ConnectionOptions connection = new ConnectionOptions();

    Start(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() throws IOException {
      if (IntStream.of(workers, stores, masters)
          .anyMatch(count -> count < 0 || count > MAX_PROCESSES)) {
        throw new BadInputException(
            "--workers, --stores and --masters must each be from 0 to " + MAX_PROCESSES);
      } else if (noData && data != null) {
        throw new BadInputException("give either --data or --no-data");
      }
      int threadsEach =
          threads == null
              ? Math.max(1, Runtime.getRuntime().availableProcessors() / Math.max(1, workers))
              : threads;
      ThreadPool.checkSize(threadsEach);
      LocalCluster.Network network =
          connection.network(
              LocalCluster.checkHost(host),
              DaemonCommand.checkPort("--port", port),
              noHttp ? null : DaemonCommand.checkPort("--http-port", httpPort),
              tls);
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
                      Stream.concat(cache.arguments().stream(), capacity.arguments().stream())
                          .toList(),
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
            "Its dashboard and its API are at "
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
      TableOutput table = new TableOutput("processes", "role", "pid", "monitor", "log");
      ProcessTable processes = new ProcessTable(folder);
      List<ProcessTable.Entry> started = processes.started();
      Optional<String> url = new LocalCluster(folder).url();
      started.stream()
          .filter(ProcessTable.Entry::isAlive)
          .forEach(
              process ->
                  table.add(
                      process.role(),
                      process.pid(),
                      (process.role().equals("service") ? url : processes.monitorOf(process))
                          .orElse(""),
                      process.log()));
      if (started.stream().noneMatch(ProcessTable.Entry::isAlive)) {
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
        JsonOutput.writeObject(
            terminal.out(),
            members -> {
              members.writeStringField("url", url.orElse(null));
              members.writeStringField("zookeeper", settings.zookeeper());
              table.writeTo(members);
            });
      } else {
        table.print(terminal, false);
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

  @Command(
      name = "init",
      sortOptions = false,
      description =
          "Write a connection file for daemons that are started elsewhere. Files that exist are"
              + " kept.")
  static final class Init extends InFolder {
    @Mixin ConnectionOptions connection = new ConnectionOptions();

    Init(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() throws IOException {
      String ensemble = connection.zookeeper;
      if (ensemble == null) {
        throw new BadInputException(
            "give --zookeeper HOST:PORT, at which all daemons will find ZooKeeper");
      }
      LocalCluster.Network network = connection.network(DaemonCommand.LOOPBACK, 0, null, false);
      if (Files.exists(folder.resolve(ClusterSettings.FILE_NAME))) {
        terminal.print(
            folder.resolve(ClusterSettings.FILE_NAME) + " exists, and has been left as it is.");
        return;
      }
      try {
        ClusterSettings settings =
            ClusterFiles.write(Files.createDirectories(folder), network, ensemble, network.sasl());
        ClusterFiles.writeLogin(folder, settings.secret());
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write in " + folder + ": " + e, e);
      }
      terminal.print("Give every daemon a copy of " + folder + ", with --cluster.");
    }
  }
}
