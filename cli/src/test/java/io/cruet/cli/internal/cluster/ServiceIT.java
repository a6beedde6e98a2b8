package io.cruet.cli.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.cli.internal.CommandResult;
import io.cruet.cli.internal.ProcessLauncher;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The HTTP service and the data directory, on real processes. */
class ServiceIT {
  @TempDir Path folder;

  private static JsonNode call(String url, String token, String body) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url)).header("Authorization", "Bearer " + token.strip());
    return new ObjectMapper()
        .readTree(
            HttpClient.newHttpClient()
                .send(
                    (body.isEmpty()
                            ? request
                            : request.POST(
                                HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))))
                        .build(),
                    HttpResponse.BodyHandlers.ofString())
                .body());
  }

  @Test
  void aFileIsServedWithATokenThatIsPrinted() throws Exception {
    try (ProcessLauncher launcher = new ProcessLauncher(folder)) {
      launcher.start(Map.of(), ProcessLauncher.words("serve --port 0"), CommandResult.KITCHEN);
      ProcessLauncher.await(() -> Files.readString(folder.resolve("out0")).contains("Token: "));
      String[] words = Files.readString(folder.resolve("out0")).split("\\s");
      assertThat(call(words[2] + "/api/graphs/kitchen", words[4], "").get("vertices").asInt())
          .isEqualTo(19);
    }
  }

  @Test
  void whatWasImportedAndSavedIsServedAgainAfterEveryProcessIsKilled() throws Exception {
    Path demo = folder.resolve("demo");
    try (ProcessLauncher launcher = new ProcessLauncher(folder)) {
      try {
        launcher.cruet("cluster start demo --workers 1").succeeded();
        JsonNode status =
            new ObjectMapper()
                .readTree(CommandResult.of("", "cluster", "status", demo, "--json").succeeded());
        String token = Files.readString(demo.resolve("token"));
        assertThat(Files.getPosixFilePermissions(demo.resolve("token")))
            .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        Path table = Files.writeString(folder.resolve("t.csv"), "name,price\nlunch,12\n");
        CommandResult.of(
                "",
                "import",
                CommandResult.KITCHEN,
                "--name",
                "kitchen",
                "--properties",
                table,
                "--cluster",
                demo)
            .succeeded();
        String api = status.get("url").asText() + "/api";
        String job =
            api
                + "/jobs/"
                + call(
                        api + "/jobs",
                        token,
                        "{'program':'pagerank','graph':'kitchen','save':'rank'}")
                    .get("id")
                    .asText();
        assertThat(call(job + "?wait=60", token, "").get("state").asText()).isEqualTo("done");
        assertThat(call(job + "/result", token, "").get("rows")).hasSize(19);
        JsonNode before = call(api + "/graphs/kitchen/vertex?name=lunch", token, "");
        assertThat(before.get("properties").fieldNames())
            .toIterable()
            .containsExactly("price", "rank");

        status
            .findValues("pid")
            .forEach(pid -> ProcessHandle.of(pid.asLong()).orElseThrow().destroyForcibly());
        ProcessLauncher.await(() -> CommandResult.of("", "cluster", "status", demo).status() != 0);
        launcher.cruet("cluster start demo --workers 0 --masters 0").succeeded();
        String again =
            Files.readString(demo.resolve("url")) + "/api/graphs/kitchen/vertex?name=lunch";
        assertThat(call(again, Files.readString(demo.resolve("query-token")), ""))
            .isEqualTo(before);
        CommandResult.of("", "drop", "kitchen", "--cluster", demo).succeeded();
        assertThat(call(again, token, "").get("error").asText()).contains("no graph 'kitchen'");
        assertThat(demo.resolve("data")).isEmptyDirectory();
      } finally {
        CommandResult.of("", "cluster", "stop", demo);
      }
    }
  }
}
