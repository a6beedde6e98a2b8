package io.cruet.bench.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Puts load on a cluster's HTTP service. Each of many clients asks for a shortest path as soon as
 * its last request is answered. One wrong answer or error ends the run.
 */
final class HttpBenchmark {
  private static final int CLIENTS = 64;
  private static final Duration TIME = Duration.ofMinutes(1);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ObjectMapper json = new ObjectMapper();
  private final String route;
  private final String token;
  private final List<RoadQueryBenchmark.Trip> trips;

  HttpBenchmark(Path cluster, String graph, List<RoadQueryBenchmark.Trip> trips)
      throws IOException {
    this.route = Files.readString(cluster.resolve("url")) + "/api/graphs/" + graph + "/path";
    this.token = Files.readString(cluster.resolve("query-token")).strip();
    this.trips = trips;
  }

  /** Returns the throughput and the latencies as text. */
  String run() {
    long start = System.nanoTime();
    List<CompletableFuture<List<Long>>> clients =
        IntStream.range(0, CLIENTS)
            .mapToObj(
                seed ->
                    CompletableFuture.supplyAsync(
                        () -> askUntil(start + TIME.toNanos(), new Random(seed)),
                        task -> new Thread(task).start()))
            .toList();
    long[] nanos =
        clients.stream()
            .flatMap(client -> client.join().stream())
            .mapToLong(Long::longValue)
            .sorted()
            .toArray();
    return String.format(
        Locale.ROOT,
        "%d HTTP clients: %,d right answers, %.0f a second, median %.0f ms, 99th percentile %.0f"
            + " ms",
        CLIENTS,
        nanos.length,
        1e9 * nanos.length / (System.nanoTime() - start),
        nanos[nanos.length / 2] / 1e6,
        nanos[(int) (0.99 * nanos.length)] / 1e6);
  }

  private List<Long> askUntil(long end, Random random) {
    List<Long> nanos = new ArrayList<>();
    for (long start = System.nanoTime(); start - end < 0; start = System.nanoTime()) {
      ask(trips.get(random.nextInt(trips.size())));
      nanos.add(System.nanoTime() - start);
    }
    return nanos;
  }

  private void ask(RoadQueryBenchmark.Trip trip) {
    try {
      HttpResponse<String> answer =
          http.send(
              HttpRequest.newBuilder(
                      URI.create(route + "?from=" + trip.from() + "&to=" + trip.to()))
                  .header("Authorization", "Bearer " + token)
                  .timeout(TIME)
                  .build(),
              HttpResponse.BodyHandlers.ofString());
      if (answer.statusCode() != 200
          || json.readTree(answer.body()).path("distance").asDouble(Double.POSITIVE_INFINITY)
              != trip.distance()) {
        throw new IllegalStateException("the answer to " + trip + " was " + answer.body());
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException("a request failed: " + e, e);
    }
  }
}
