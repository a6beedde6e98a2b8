package io.cruet.service.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HttpServiceTest {
  private static final String TOKEN = "a-token-for-everything";
  private static final String QUERY_TOKEN = "a-token-for-queries";

  private final HttpClient client = HttpClient.newHttpClient();
  private HttpService service;

  static class Endless extends LongVertex {
    @Override
    public void compute(LongMessages messages) {}
  }

  private record Answer(int status, JsonNode body) {
    void refused(int expected, String words) {
      assertThat(body.path("error").asText()).contains(words);
      assertThat(status).isEqualTo(expected);
    }
  }

  private void start(int maxRequests) {
    Cruet cruet = Cruet.embedded(2);
    String chain =
        IntStream.range(0, 3000)
            .mapToObj(i -> i + "\t" + (i + 1))
            .collect(Collectors.joining("\n"));
    Map<String, Graph> graphs =
        Map.of("g", load(cruet, "a\tb\t1\nb\t<c> & d\t2"), "chain", load(cruet, chain));
    service =
        new HttpService(
            new EmbeddedBackend(cruet, graphs, CacheOptions.defaults()),
            Map.of("bfs", BreadthFirstSearch.class, "endless", Endless.class),
            new HttpService.Options(
                "127.0.0.1",
                0,
                new BearerTokens(TOKEN, Optional.of(QUERY_TOKEN)),
                null,
                maxRequests));
  }

  private static Graph load(Cruet cruet, String text) {
    return cruet.load(
        new ByteArrayInputStream(text.getBytes(UTF_8)), "test", ReadOptions.defaults());
  }

  @AfterEach
  void stop() {
    service.close();
  }

  private Answer send(String token, String method, String path, String body) {
    HttpResponse<String> response =
        client
            .sendAsync(
                HttpRequest.newBuilder(URI.create(service.url() + "/api" + path))
                    .header("Authorization", "Bearer " + token)
                    .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                    .build(),
                HttpResponse.BodyHandlers.ofString())
            .join();
    assertThat(response.headers().firstValue("Content-Type")).contains("application/json");
    return new Answer(response.statusCode(), parse(response.body()));
  }

  private static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Answer get(String path) {
    return send(TOKEN, "GET", path, "");
  }

  private Answer submit(String body) {
    return send(TOKEN, "POST", "/jobs", body);
  }

  private void assertGives(String path, String json) {
    assertThat(get(path)).isEqualTo(new Answer(200, parse(json.replace('\'', '"'))));
  }

  @Test
  void queriesAndJobsGiveTheirAnswers() {
    start(8);
    assertGives(
        "/graphs/g/path?from=a&to=%3Cc%3E+%26+d", "{'distance':3.0,'path':['a','b','<c> & d']}");
    assertGives("/graphs/g/path?from=b&to=a", "{'distance':null,'path':[]}");
    assertGives(
        "/graphs/g/neighbors?from=b&direction=in",
        "{'vertices':[{'vertex':'a','depth':1,'parent':'b'}],'truncated':false}");
    assertGives(
        "/graphs/chain/dfs?from=0&limit=1",
        "{'vertices':[{'vertex':'0','depth':0,'parent':null}],'truncated':true}");
    assertThat(get("/graphs/chain/bfs?from=0").body().get("vertices")).hasSize(1000);
    assertThat(submit("{'program':'bfs','graph':'g','source':'b','save':'hops'}").status())
        .isEqualTo(202);
    assertThat(get("/jobs/1?wait=30").body().get("state").asText()).isEqualTo("done");
    assertGives(
        "/jobs/1/result?offset=1",
        "{'converged':true,'total':3,'offset':1,'rows':[{'vertex':'a','depth':'Infinity'},{'vertex':'b','depth':0.0}]}");
    assertGives("/graphs/g/top?property=hops&k=1", "{'top':[{'vertex':'<c> & d','value':1.0}]}");
    assertGives(
        "/graphs/g/vertex?name=b",
        "{'vertex':'b','outDegree':1,'inDegree':1,'properties':{'hops':0.0}}");
    assertThat(get("/graphs").body().findValuesAsText("name"))
        .containsExactly("chain", "g", "hops");
    assertThat(send(TOKEN, "DELETE", "/jobs/1", "").body().get("removed").asBoolean()).isTrue();
    assertGives("/jobs", "{'jobs':[]}");
  }

  @Test
  void wrongRequestsAreRefusedWithTheirReasons() {
    start(8);
    send("wrong", "GET", "/graphs", "").refused(401, "Bearer TOKEN");
    send(QUERY_TOKEN, "POST", "/jobs", "{}").refused(403, "queries only");
    assertThat(send(QUERY_TOKEN, "GET", "/graphs/g", "").status()).isEqualTo(200);
    get("/graphs/h/path?from=a&to=b").refused(404, "no graph 'h'");
    get("/graphs/g/path?from=a&to=z").refused(404, "no vertex 'z'");
    get("/graphs/g/path?from=a").refused(400, "to is missing");
    get("/graphs/g/bfs?from=a&limt=1").refused(400, "no parameter 'limt'");
    get("/graphs/g/bfs?from=a&limit=100001").refused(400, "from 1 to 100000");
    get("/graphs/chain/path?from=0&to=3000&timeout=0").refused(503, "time");
    get("/nothing").refused(404, "no such route");
    send(TOKEN, "PUT", "/jobs", "").refused(405, "no such route");
    get("/jobs/9").refused(404, "no job '9'");
    submit("{'program':").refused(400, "not JSON");
    submit("[".repeat(100)).refused(400, "nesting depth");
    submit(" ".repeat(70_000)).refused(413, "limit of 65536 bytes");
    submit("{'program':'Thread','graph':'g'}").refused(400, "there is no program");
    submit("{'program':'bfs','graph':'g'}").refused(400, "needs the parameter source");
  }

  @Test
  void manyClientsGetRightAnswersDuringAJobWhichCanThenBeCancelled() throws Exception {
    start(HttpService.DEFAULT_MAX_REQUESTS);
    submit("{'program':'endless','graph':'chain'}");
    ExecutorService clients = Executors.newFixedThreadPool(64);
    for (Future<Boolean> right :
        clients.invokeAll(
            IntStream.range(0, 600)
                .<Callable<Boolean>>mapToObj(
                    i ->
                        () ->
                            get("/graphs/chain/path?from=" + i + "&to=" + 2 * i)
                                    .body()
                                    .path("distance")
                                    .asInt(-1)
                                == i)
                .toList())) {
      assertThat(right.get()).isTrue();
    }
    clients.shutdown();
    get("/jobs/1/result").refused(409, "it has not ended");
    assertThat(send(TOKEN, "DELETE", "/jobs/1", "").body().get("state").asText())
        .isEqualTo("cancelled");
    submit("{'program':'bfs','graph':'g','source':'a'}");
    assertThat(get("/jobs/2?wait=30").body().get("state").asText()).isEqualTo("done");
  }

  @Test
  void aRequestPastTheLimitIsToldSo() {
    start(1);
    submit("{'program':'endless','graph':'g'}");
    assertThat(
            Stream.generate(() -> CompletableFuture.supplyAsync(() -> get("/jobs/1?wait=2")))
                .limit(2)
                .toList())
        .map(CompletableFuture::join)
        .filteredOn(answer -> answer.status() != 200)
        .singleElement()
        .satisfies(answer -> answer.refused(503, "its limit of 1 requests"));
  }

  @Test
  void theDescriptionHasJustTheRoutesAndParametersThatAreServed() {
    start(8);
    Map<String, Set<String>> described = new HashMap<>();
    JsonNode description = send("none", "GET", "/openapi.json", "").body();
    description
        .get("paths")
        .properties()
        .forEach(
            path ->
                path.getValue()
                    .properties()
                    .forEach(
                        operation ->
                            described.put(
                                operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(),
                                operation
                                    .getValue()
                                    .get("parameters")
                                    .findValuesAsText("$ref")
                                    .stream()
                                    .map(reference -> description.at(reference.substring(1)))
                                    .filter(
                                        parameter -> parameter.get("in").asText().equals("query"))
                                    .map(parameter -> parameter.get("name").asText())
                                    .collect(Collectors.toSet()))));
    assertThat(described)
        .isEqualTo(
            service.routes().stream()
                .collect(
                    Collectors.toMap(
                        route -> route.method().name() + " " + route.path(),
                        route -> Set.copyOf(route.parameters()))));
  }
}
