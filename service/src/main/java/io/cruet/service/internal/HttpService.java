package io.cruet.service.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.cruet.api.VertexProgram;
import io.cruet.client.CruetException;
import io.cruet.graph.BadInputException;
import io.cruet.service.internal.view.StaticAsset;
import io.cruet.store.StoreException;
import io.cruet.store.internal.HealthStatus;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP server, which runs from its construction until it is closed. Every error response is a
 * JSON object whose {@code error} member explains the failure.
 */
public final class HttpService implements AutoCloseable, HealthStatus {
  public static final int DEFAULT_MAX_REQUESTS = 256;

  private static final Logger LOG = LoggerFactory.getLogger(HttpService.class);

  /**
   * Threads in addition to one per request, for accepting connections and rejecting excess
   * requests.
   */
  private static final int SPARE_THREADS = 64;

  private static final String ROUTE = "cruet.route";

  /** The content security policy: a page may load and run only the service's own files. */
  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  /**
   * The server's settings.
   *
   * @param port the port to listen on, or 0 for any free one
   * @param maxRequests how many requests may be running or waiting at once
   */
  public record Options(
      String host, int port, BearerTokens tokens, @Nullable SSLContext tls, int maxRequests) {}

  private final Backend backend;
  private final Options options;
  private final List<Route> routes = new ArrayList<>();
  private final DashboardRoutes dashboard;
  private final MonitorServer monitor = new MonitorServer("service", () -> Optional.of(this));
  private final Semaphore requestSlots;
  private final JsonFactory factory = new JsonFactory();
  private final Javalin server;

  /**
   * Starts the server, and takes ownership of the backend. {@code programs} has the programs that
   * clients may run, by name.
   */
  public HttpService(
      Backend backend, Map<String, Class<? extends VertexProgram>> programs, Options options) {
    this.backend = backend;
    this.options = options;
    this.requestSlots = new Semaphore(options.maxRequests());
    RequestLimiter limiter = new RequestLimiter();
    routes.addAll(new GraphRoutes(backend, limiter).routes());
    routes.addAll(new JobRoutes(backend, limiter, new ProgramRegistry(programs)).routes());
    this.dashboard = new DashboardRoutes(backend, limiter, new ProgramRegistry(programs));
    routes.add(
        new Route(
            HandlerType.GET,
            "/api/openapi.json",
            List.of(),
            Route.Access.NONE,
            request -> HttpService::writeDescription));
    this.server = Javalin.create(this::configure);
    try {
      server.start();
    } catch (JavalinException e) {
      backend.close();
      throw new CruetException(
          "cannot listen on "
              + options.host()
              + ":"
              + options.port()
              + " ("
              + Objects.requireNonNullElse(e.getCause(), e).getMessage()
              + "); choose another --port or --host",
          e);
    }
  }

  public static String urlOf(String host, int port, boolean tls) {
    return (tls ? "https://" : "http://")
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port;
  }

  public String url() {
    return urlOf(options.host(), server.port(), options.tls() != null);
  }

  List<Route> routes() {
    return routes;
  }

  private static void writeDescription(JsonGenerator json) throws IOException {
    try (InputStream in = requireNonNull(HttpService.class.getResourceAsStream("openapi.json"))) {
      String whole = new String(in.readAllBytes(), UTF_8).strip();
      json.writeRaw(whole.substring(1, whole.length() - 1));
    }
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.jetty.threadPool = new QueuedThreadPool(options.maxRequests() + SPARE_THREADS);
    config.jetty.addConnector(this::connector);
    Stream.concat(routes.stream(), dashboard.routes().stream())
        .forEach(
            route ->
                config.routes.addHttpHandler(
                    route.method(), route.path(), context -> serve(route, context)));
    for (StaticAsset asset : StaticAsset.values()) {
      config.routes.get(
          asset.path,
          context ->
              withSecurityHeaders(context)
                  .contentType(asset.type)
                  .result(asset.text().getBytes(UTF_8)));
    }
    for (String path : MonitorServer.PATHS) {
      config.routes.get(
          path,
          context -> {
            MonitorServer.Answer answer = monitor.answer(path);
            withSecurityHeaders(context)
                .status(answer.status())
                .contentType(answer.type())
                .result(answer.body());
          });
    }
    config.requestLogger.http(this::count);
    config.routes.exception(
        HttpResponseException.class,
        (e, context) ->
            refuse(
                context,
                new HttpException(
                    HttpStatus.forStatus(e.getStatus()),
                    "there is no such route or method; GET /api/openapi.json lists them")));
    config.routes.exception(Exception.class, (e, context) -> refuse(context, explain(e)));
  }

  /**
   * Records a request's metrics under its route's pattern, not its URL, so that clients cannot
   * create time series and graph names do not appear in them.
   */
  private void count(Context context, Float millis) {
    String route = context.attribute(ROUTE);
    if (route != null) {
      Timer.builder("cruet.http.requests")
          .description("Requests that have been answered")
          .tags("route", route, "status", Integer.toString(context.statusCode()))
          .register(monitor.registry())
          .record((long) (1e6 * millis), TimeUnit.NANOSECONDS);
    }
  }

  private ServerConnector connector(Server jetty, HttpConfiguration http) {
    http.setSendServerVersion(false);
    SslContextFactory.Server secure = null;
    if (options.tls() != null) {
      secure = new SslContextFactory.Server();
      secure.setSslContext(options.tls());
      http.addCustomizer(new SecureRequestCustomizer(false));
    }
    ServerConnector connector = new ServerConnector(jetty, secure, new HttpConnectionFactory(http));
    connector.setHost(options.host());
    connector.setPort(options.port());
    connector.setAcceptQueueSize(options.maxRequests() + SPARE_THREADS);
    return connector;
  }

  private void serve(Route route, Context context) throws IOException {
    context.attribute(ROUTE, route.method().name() + " " + route.path());
    options.tokens().check(context, route.access());
    RequestParameters request = new RequestParameters(context, route.parameters());
    if (!requestSlots.tryAcquire()) {
      throw new HttpException(
          HttpStatus.SERVICE_UNAVAILABLE,
          "the service has its limit of "
              + options.maxRequests()
              + " requests under way; try again later");
    }
    try {
      send(context, route.answer().apply(request));
    } catch (OutOfMemoryError e) {
      throw new HttpException(
          HttpStatus.SERVICE_UNAVAILABLE,
          "the service ran out of memory; narrow the query, or raise its heap's limit");
    } finally {
      requestSlots.release();
    }
  }

  private void send(Context context, JsonResponse reply) throws IOException {
    withSecurityHeaders(context).result(reply.toBytes(factory)).contentType("application/json");
  }

  private static Context withSecurityHeaders(Context context) {
    return context
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-store")
        .header("Content-Security-Policy", POLICY);
  }

  private static HttpException explain(Exception failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof HttpException error) {
      return error;
    } else if (failure instanceof BadInputException) {
      return new HttpException(HttpStatus.BAD_REQUEST, message);
    } else if (failure instanceof CancellationException
        || failure instanceof CruetException
        || failure instanceof StoreException) {
      return new HttpException(HttpStatus.SERVICE_UNAVAILABLE, message);
    }
    LOG.error("a request has failed", failure);
    return new HttpException(
        HttpStatus.INTERNAL_SERVER_ERROR, "the service has failed; its log says where");
  }

  private void refuse(Context context, HttpException error) {
    if (error.status == HttpStatus.SERVICE_UNAVAILABLE) {
      context.header("Retry-After", "1");
    }
    try {
      send(
          context.status(error.status), json -> json.writeStringField("error", error.getMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean isAlive() {
    return true; // The probe uses this server's own port, so any reply shows it is alive.
  }

  @Override
  public boolean isReady() {
    return backend.session().isConnected();
  }

  @Override
  public List<Metric> metrics() {
    return List.of(
        Metric.gauge(
            "cruet.http.active",
            "Requests under way or waiting",
            () -> options.maxRequests() - requestSlots.availablePermits()));
  }

  @Override
  public void close() {
    try (backend) {
      server.stop();
    }
  }
}
