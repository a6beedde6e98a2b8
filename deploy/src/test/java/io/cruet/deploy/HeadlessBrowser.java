package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.Base64;
import java.util.List;
import java.util.Map;

/**
 * Headless Chromium, driven by the W3C's WebDriver protocol. It can resolve no name, so it reaches
 * only loopback.
 */
final class HeadlessBrowser implements AutoCloseable {
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ObjectMapper json = new ObjectMapper();
  private String url;

  HeadlessBrowser(Shell shell, Path profile) throws Exception {
    shell.needs("chromium", "chromedriver");
    Shell.Script driver = shell.start("exec chromedriver --port=0");
    Shell.await(() -> driver.soFar().matches("(?s).*successfully on port \\d+\\..*"));
    url =
        "http://127.0.0.1:"
            + driver.soFar().replaceAll("(?s).*successfully on port (\\d+).*", "$1")
            + "/session";
    List<String> flags =
        List.of(
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1240,1100",
            "--user-data-dir=" + profile);
    Map<String, Object> wanted =
        Map.of(
            "goog:chromeOptions",
            Map.of("args", flags),
            "timeouts",
            Map.of("implicit", 30_000),
            "goog:loggingPrefs",
            Map.of("browser", "ALL"));
    url +=
        "/"
            + send("POST", "", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                .get("sessionId")
                .asText();
  }

  private JsonNode attempt(String method, String path, Object body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(Duration.ofMinutes(1))
            .method(
                method,
                HttpRequest.BodyPublishers.ofString(
                    method.equals("POST") ? json.writeValueAsString(body) : ""))
            .build();
    return json.readTree(http.send(request, HttpResponse.BodyHandlers.ofString()).body())
        .get("value");
  }

  private JsonNode send(String method, String path, Object body)
      throws IOException, InterruptedException {
    JsonNode value = attempt(method, path, body);
    assertThat(value.has("error")).as("%s %s: %s", path, body, value.path("message")).isFalse();
    return value;
  }

  void open(Object address) throws Exception {
    send("POST", "/url", Map.of("url", address.toString()));
  }

  private String find(String selector) throws Exception {
    return "/element/"
        + send("POST", "/element", Map.of("using", "css selector", "value", selector))
            .elements()
            .next()
            .asText();
  }

  /** A live page may replace the element between finding and clicking it. */
  void click(String selector) throws Exception {
    Shell.await(() -> attempt("POST", find(selector) + "/click", Map.of()).isNull());
  }

  void type(String field, String text) throws Exception {
    String element = find("[name=" + field + "]");
    attempt("POST", element + "/clear", Map.of()); // A list of choices cannot be cleared.
    send("POST", element + "/value", Map.of("text", text));
  }

  void confirm() throws Exception {
    send("POST", "/alert/accept", Map.of());
  }

  List<String> texts(String selector) throws Exception {
    List<String> texts = new ArrayList<>();
    evaluate(
            "return Array.from(document.querySelectorAll(arguments[0]), each => each.textContent)",
            selector)
        .forEach(text -> texts.add(text.asText()));
    return texts;
  }

  JsonNode evaluate(String script, Object... arguments) throws Exception {
    return send("POST", "/execute/sync", Map.of("script", script, "args", List.of(arguments)));
  }

  /** Waits until the page shows some words. */
  void see(String words) throws Exception {
    try {
      Shell.await(() -> visibleText().contains(words));
    } catch (AssertionError late) {
      assertThat(visibleText()).contains(words);
    }
  }

  private String visibleText() throws Exception {
    return evaluate("return document.body.innerText").asText();
  }

  /** Returns what has been written to the console, but for refused requests. */
  List<String> complaints() throws Exception {
    return send("POST", "/se/log", Map.of("type", "browser")).findValuesAsText("message").stream()
        .filter(message -> !message.contains("Failed to load resource"))
        .toList();
  }

  /** Leaves a picture in {@code target/screenshots}. */
  void screenshot(String name) throws Exception {
    Files.write(
        Files.createDirectories(Shell.ROOT.resolve("deploy/target/screenshots"))
            .resolve(name + ".png"),
        Base64.getDecoder().decode(send("GET", "/screenshot", "").asText()));
  }

  @Override
  public void close() throws IOException, InterruptedException {
    send("DELETE", "", "");
  }
}
