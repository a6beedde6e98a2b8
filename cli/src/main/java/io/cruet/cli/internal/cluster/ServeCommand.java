package io.cruet.cli.internal.cluster;

import io.cruet.api.VertexProgram;
import io.cruet.cli.internal.console.CacheOption;
import io.cruet.cli.internal.console.ClusterOption;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.cli.internal.graph.GraphOptions;
import io.cruet.cli.internal.job.BuiltInPrograms;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.graph.BadInputException;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.persistence.GraphRegistry;
import io.cruet.server.internal.ListenerSupport;
import io.cruet.service.internal.Backend;
import io.cruet.service.internal.BearerTokens;
import io.cruet.service.internal.ClusterBackend;
import io.cruet.service.internal.EmbeddedBackend;
import io.cruet.service.internal.HttpService;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.SettingsFile;
import io.cruet.store.internal.config.TlsConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code cruet serve} command: serve the dashboard and the HTTP API, on files or for a cluster.
 */
@Command(
    name = "serve",
    description = "Serve the dashboard and the HTTP API, on files or for a cluster.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "The routes are described at /api/openapi.json."})
public final class ServeCommand implements Subcommand {
  private static final String VARIABLE = "CRUET_TOKEN";
  private static final int MAX_REQUESTS = 10_000;

  @Parameters(
      paramLabel = "GRAPH",
      description =
          "A file, which is served under its name up to the first point, or NAME=FILE. With a"
              + " cluster, give none.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen. Default: " + DaemonCommand.LOOPBACK + ".")
  String host = DaemonCommand.LOOPBACK;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Default: ${DEFAULT-VALUE}. 0 is any that is free.")
  int port = 7878;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "Holds the token. Default: the variable "
              + VARIABLE
              + ", a cluster's file 'token', or a new one that is printed.")
  @Nullable Path tokenFile;

  @Option(
      names = "--query-token-file",
      paramLabel = "FILE",
      description = "Holds a token that cannot run jobs. Default: a cluster's file 'query-token'.")
  @Nullable Path queryTokenFile;

  @Option(
      names = "--tls-keystore",
      paramLabel = "FILE",
      description = "Serve HTTPS with this PKCS #12 key. Default: a cluster's own, if it has one.")
  @Nullable Path keys;

  @Option(
      names = "--tls-password-file",
      paramLabel = "FILE",
      description = "Holds that file's password.")
  @Nullable Path passwordFile;

  @Option(
      names = "--max-requests",
      paramLabel = "N",
      description = "How many may be under way. Default: ${DEFAULT-VALUE}.")
  int maxRequests = HttpService.DEFAULT_MAX_REQUESTS;

  @Mixin CacheOption cache = new CacheOption();

  @Mixin GraphOptions graphOptions = new GraphOptions();

  private final Terminal terminal;

  public ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    if (maxRequests < 1 || maxRequests > MAX_REQUESTS) {
      throw new BadInputException(
          "--max-requests must be from 1 to " + MAX_REQUESTS + ", not " + maxRequests);
    } else if (files.isEmpty() != graphOptions.cluster.isGiven()) {
      throw new BadInputException(
          "give either files to serve or --cluster DIR; to serve a file from a cluster, import it");
    }
    Optional<String> token =
        Optional.ofNullable(tokenFile)
            .map(SettingsFile::textOf)
            .or(() -> terminal.variable(VARIABLE))
            .or(() -> ofCluster(ClusterFiles.TOKEN));
    String full = token.orElseGet(ClusterFiles::newSecret);
    BearerTokens tokens =
        new BearerTokens(
            full,
            Optional.ofNullable(queryTokenFile)
                .map(SettingsFile::textOf)
                .or(() -> ofCluster(ClusterFiles.QUERY_TOKEN)));
    HttpService.Options options =
        new HttpService.Options(
            host, DaemonCommand.checkPort("--port", port), tokens, tls(), maxRequests);
    // Fail now if the port is taken, and not after a long load.
    ListenerSupport.probe(new InetSocketAddress(host, port));
    if (options.tls() == null && !InetAddress.getByName(host).isLoopbackAddress()) {
      terminal.warn(
          "without TLS, tokens and answers cross the network in clear; give --tls-keystore");
    }
    Map<String, Class<? extends VertexProgram>> programs = new LinkedHashMap<>();
    Stream.of(BuiltInPrograms.values())
        .forEach(entry -> programs.put(entry.toString(), entry.program));
    HttpService service = new HttpService(backend(), programs, options);
    terminal.print(
        "Serving at "
            + service.url()
            + (token.isPresent()
                ? ""
                : "\nToken: " + full + "\nDashboard: " + service.url() + "/#token=" + full));
    DaemonCommand.awaitShutdown(service::close);
  }

  private Optional<String> ofCluster(String name) {
    return Optional.of(graphOptions.cluster)
        .filter(ClusterOption::isGiven)
        .map(ClusterOption::path)
        .map(path -> Files.isDirectory(path) ? path.resolve(name) : path.resolveSibling(name))
        .filter(Files::exists)
        .map(SettingsFile::textOf);
  }

  private @Nullable SSLContext tls() {
    if (keys != null) {
      return new TlsConfig(
              keys, keys, passwordFile == null ? "" : SettingsFile.textOf(passwordFile))
          .serverContext();
    }
    TlsConfig own =
        files.isEmpty() ? ClusterSettings.read(graphOptions.cluster.path()).tls() : null;
    return own == null || own.keys().equals(own.trusted()) || !Files.exists(own.keys())
        ? null
        : own.serverContext();
  }

  private Backend backend() {
    CacheOptions options = cache.options();
    if (files.isEmpty()) {
      return new ClusterBackend(graphOptions.connect(terminal), options);
    }
    Map<String, String> named = new LinkedHashMap<>();
    for (String given : files) {
      String[] parts =
          given.contains("=") && !Files.exists(Path.of(given))
              ? given.split("=", 2)
              : new String[] {
                String.valueOf(Path.of(given).getFileName())
                    .replaceFirst("\\..*", "")
                    .replaceAll("^-$", "stdin")
                    .replaceAll("[^\\p{L}\\p{N}_-]", "_"),
                given
              };
      if (named.containsKey(parts[0])) {
        throw new BadInputException(
            "two files would be served as " + Quoting.of(parts[0]) + "; give one as NAME=FILE");
      }
      GraphRegistry.checkValid(parts[0]);
      named.put(parts[0], parts[1]);
    }
    Cruet cruet = graphOptions.start(terminal);
    Map<String, Graph> graphs = new HashMap<>();
    named.forEach((name, file) -> graphs.put(name, graphOptions.load(cruet, file, terminal)));
    return new EmbeddedBackend(cruet, graphs, options);
  }
}
