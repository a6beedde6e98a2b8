package io.cruet.cli.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.cruet.client.CruetException;
import io.cruet.service.internal.HttpService;
import io.cruet.service.internal.MonitorServer;
import io.cruet.store.internal.HealthStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The options that make a daemon serve health checks and Prometheus metrics over HTTP. */
final class MonitorOption {
  /**
   * The text that precedes the monitor's URL in a daemon's log, where {@link ProcessTable} looks
   * for it.
   */
  static final String ANNOUNCEMENT = "its checks and metrics are at ";

  private static final Logger LOG = LoggerFactory.getLogger(MonitorOption.class);
  private static final int THREADS = 4;
  private static final int MAX_CONNECTIONS = 64;
  private static final int MAX_SECONDS = 10;

  @Option(
      names = "--monitor-port",
      paramLabel = "N",
      description = "Serve /healthz, /readyz and /metrics here. 0 is any port that is free.")
  @Nullable Integer port;

  @Option(
      names = "--monitor-host",
      paramLabel = "ADDRESS",
      description = "Where to listen for those. Default: " + DaemonCommand.LOOPBACK + ".")
  String host = DaemonCommand.LOOPBACK;

  /**
   * Starts the HTTP endpoint if a port was given, and then the daemon, so that checks are answered
   * while it starts.
   */
  <D extends HealthStatus> D startMonitored(String role, Supplier<D> start) {
    AtomicReference<@Nullable HealthStatus> started = new AtomicReference<>();
    if (port != null) {
      listen(
          new InetSocketAddress(host, DaemonCommand.checkPort("--monitor-port", port)),
          new MonitorServer(role, () -> Optional.ofNullable(started.get())));
    }
    D daemon = start.get();
    started.set(daemon);
    return daemon;
  }

  private void listen(InetSocketAddress address, MonitorServer monitor) {
    // The JDK's HTTP server can be given limits only through system properties.
    System.setProperty("sun.net.httpserver.maxReqTime", Integer.toString(MAX_SECONDS));
    System.setProperty("sun.net.httpserver.maxRspTime", Integer.toString(MAX_SECONDS));
    System.setProperty("jdk.httpserver.maxConnections", Integer.toString(MAX_CONNECTIONS));
    try {
      HttpServer server = HttpServer.create(address, 0);
      server.setExecutor(Executors.newFixedThreadPool(THREADS));
      server.createContext(
          "/", exchange -> reply(exchange, monitor.answer(exchange.getRequestURI().getPath())));
      server.start();
      LOG.info("{}{}", ANNOUNCEMENT, HttpService.urlOf(host, server.getAddress().getPort(), false));
    } catch (IOException e) {
      throw new CruetException(
          "cannot listen on "
              + host
              + ":"
              + address.getPort()
              + " ("
              + e.getMessage()
              + "); choose another --monitor-port or --monitor-host",
          e);
    }
  }

  private static void reply(HttpExchange exchange, MonitorServer.Answer answer) throws IOException {
    try (exchange) {
      exchange.getResponseHeaders().set("Content-Type", answer.type());
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(answer.status(), -1);
      } else {
        byte[] body = answer.body().getBytes(UTF_8);
        exchange.sendResponseHeaders(answer.status(), body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }
}
