package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * The dashboard of a real cluster in a real browser, a report, and what the same daemons tell
 * Prometheus.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DashboardIT {
  private static final String SCRIPT = "<script>alert(1)</script>";
  private static final String IMAGE = "\"><img src=x onerror=alert(2)>&amp;";

  private Path folder;
  private Shell shell;
  private HeadlessBrowser browser;
  private String url;

  @BeforeAll
  void start(@TempDir Path temporary) throws Exception {
    folder = temporary;
    shell = new Shell(folder);
    shell.needs("curl");
    browser = new HeadlessBrowser(shell, folder.resolve("profile"));
    shell.environment.put("PATH", Shell.ROOT + ":" + System.getenv("PATH"));
    Files.writeString(
        folder.resolve("odd.tsv"),
        "from\tto\tweight\na\t"
            + SCRIPT
            + "\t1\n"
            + SCRIPT
            + "\t\""
            + IMAGE.replace("\"", "\"\"")
            + "\"\t2.5\n");
    shell.run("cruet cluster start demo --transport tcp --session-timeout 3s");
    url = Files.readString(folder.resolve("demo/url"));
  }

  @AfterAll
  void stop() throws Exception {
    try (Shell closing = shell;
        HeadlessBrowser alsoClosing = browser) {
      if (alsoClosing != null) {
        closing.run("cruet cluster stop demo");
      }
    }
  }

  @AfterEach
  void nothingWasInjectedOrLoadedFromElsewhere() throws Exception {
    assertThat(browser.texts("main script, main img")).isEmpty();
    assertThat(browser.complaints()).isEmpty();
    assertThat(
            browser.evaluate(
                "return performance.getEntriesByType('resource').filter(each =>"
                    + " !each.name.startsWith(location.origin))"))
        .isEmpty();
  }

  private void startJob(String program, String graph, String... fields) throws Exception {
    browser.click("nav a[href='#/jobs']");
    browser.type("program", program);
    browser.type("graph", graph);
    for (int i = 0; i < fields.length; i += 2) {
      browser.type(fields[i], fields[i + 1]);
    }
    browser.click("#start button");
  }

  private JsonNode processes() throws Exception {
    return new ObjectMapper()
        .readTree(shell.run("cruet cluster status demo --json"))
        .get("processes");
  }

  @Test
  @Order(1)
  void aNewcomerIsAskedForTheTokenAndToldWhatToDo() throws Exception {
    browser.open(url);
    browser.see("needs its token");
    browser.type("token", "wrong");
    browser.click("#token button");
    browser.see("not this service's token");
    browser.open(url + "/#token=" + Files.readString(folder.resolve("demo/query-token")).strip());
    browser.see("cruet import");
    browser.click("nav a[href='#/jobs']");
    browser.see("graphs and queries only");
    browser.type("token", Files.readString(folder.resolve("demo/token")).strip());
    browser.click("#token button");
    browser.see("no jobs yet");
    browser.screenshot("empty");
    browser.open(url + "/#/graphs/%3Cscript%3E");
    browser.see("no graph '<script>'");
  }

  @Test
  @Order(2)
  void namesStayTextInResultsPathsAndNeighbourhoods() throws Exception {
    shell.run("cruet import odd.tsv --name odd --cluster demo");
    startJob("sssp", "odd", "source", "<b>");
    browser.see("'<b>'");
    browser.type("source", "a");
    browser.type("save", "cost");
    browser.click("#start button");
    browser.see("Highest distance");
    assertThat(browser.texts("td")).containsExactly(IMAGE, "3.5", SCRIPT, "1", "a", "0");
    assertThat(browser.texts("[aria-label^=Active] title"))
        .containsExactly("Superstep 0: 3", "Superstep 1: 1", "Superstep 2: 1");

    browser.open(url + "/#/graphs/odd");
    browser.type("from", "a");
    browser.type("to", IMAGE);
    browser.click("#query button");
    browser.see("The distance is 3.5, over 2 edges");
    assertThat(browser.texts("figure title")).containsExactly("a", SCRIPT, IMAGE);
    assertThat(browser.texts("[aria-label$=out-degree] title"))
        .containsExactly("out-degree 0: 1", "out-degree 1: 2");
    assertThat(browser.texts("td")).startsWith(IMAGE, "3.5");
    browser.screenshot("path");
    browser.click("figure a:nth-of-type(2) circle");
    browser.see("1 neighbour of");
    browser.type("direction", "both");
    browser.click("#query button");
    browser.see("2 neighbours of '" + SCRIPT);
    assertThat(browser.texts("figure line")).hasSize(2);
    browser.type("to", "a");
    browser.click("#query button");
    browser.see("No path leads");
    browser.type("to", "nobody");
    browser.click("#query button");
    browser.see("no vertex 'nobody'");
  }

  @Test
  @Order(3)
  void everyDaemonIsReadyHasMetricsAndHasLoggedNoTrouble() throws Exception {
    Map<String, String> metrics = new HashMap<>();
    for (JsonNode process : processes()) {
      metrics.put(
          process.get("role").asText(),
          shell.run(
              "curl -fsS --noproxy '*' $1/healthz $1/readyz $1/metrics",
              process.get("monitor").asText()));
      assertThat(Files.readAllLines(folder.resolve("demo").resolve(process.get("log").asText())))
          .hasSizeLessThan(4)
          .noneMatch(line -> line.matches(".*(WARN|ERROR).*"));
    }
    assertThat(metrics)
        .hasSize(5)
        .allSatisfy(
            (role, text) ->
                assertThat(text)
                    .startsWith("ok\nok\n")
                    .contains("cruet_ready{role=\"" + role + "\"} 1.0", "jvm_memory_used_bytes"));
    assertThat(metrics.get("master"))
        .contains(
            "cruet_master_jobs_done_total{role=\"master\"} 1.0",
            "cruet_master_supersteps_total{role=\"master\"} 3.0");
    assertThat(metrics.get("store")).containsPattern("cruet_store_used_bytes\\S+ [1-9]");
    assertThat(metrics.get("service"))
        .contains("route=\"POST /api/jobs\",status=\"202\"} 1")
        .doesNotContain("odd");
    assertThat(
            Pattern.compile("(?m)^# TYPE (cruet_\\w+)")
                .matcher(String.join("", metrics.values()))
                .results()
                .map(name -> name.group(1).replaceFirst("_max$", "")))
        .allSatisfy(
            name ->
                assertThat(Shell.ROOT.resolve("docs/operations.md"))
                    .content()
                    .contains("`" + name + "`"));
  }

  @Test
  @Order(4)
  void aJobIsWatchedThroughTheLossOfAWorkerAndThenCancelledAndRemoved() throws Exception {
    shell.run(
        "cruet import \"$1\" --name kitchen --cluster demo",
        Shell.ROOT.resolve("examples/kitchen.txt"));
    startJob("pagerank", "kitchen", "iterations", "100000000", "parameters", "damping=0.9");
    browser.see("Active vertices");
    assertThat(browser.texts("svg .name")).hasSize(2);
    browser.click("nav a[href='#/cluster']");
    browser.see("leads");
    assertThat(browser.texts("td .state")).containsExactly("tcp", "tcp", "tcp", "leads");
    browser.screenshot("cluster");

    browser.open(url + "/#/jobs/2");
    ProcessHandle.of(processes().get(3).get("pid").asLong()).orElseThrow().destroyForcibly();
    browser.see("was lost");
    browser.screenshot("recovery");
    browser.click("[data-cancel]");
    browser.see("cancelled");
    assertThat(browser.texts("line.recovery")).hasSize(1);
    browser.click("[data-remove]");
    browser.confirm();
    browser.see("Job 1");
    assertThat(browser.texts("td a")).containsExactly("Job 1");
  }

  @Test
  @Order(5)
  void withNoZooKeeperDaemonsAreHealthyButNotReadyAndThePageSaysSo() throws Exception {
    JsonNode processes = processes();
    ProcessHandle.of(processes.get(0).get("pid").asLong()).orElseThrow().destroyForcibly();
    for (JsonNode daemon : processes) {
      if (!daemon.get("role").asText().equals("zookeeper")) {
        Shell.await(
            () ->
                shell
                    .run(
                        "curl -sS --noproxy '*' -w '%{http_code}' $1/healthz $1/readyz",
                        daemon.get("monitor").asText())
                    .matches("(?s)ok\n200.*out of touch.*503"));
      }
    }
    ProcessHandle.of(processes.get(processes.size() - 1).get("pid").asLong())
        .orElseThrow()
        .destroyForcibly();
    browser.see("does not answer");
  }

  @Test
  @Order(6)
  void aReportStandsByItself() throws Exception {
    shell.run("cruet run pagerank odd.tsv --iterations 3 --report report.html");
    browser.open(folder.resolve("report.html").toUri());
    assertThat(browser.texts("h2")).contains("Active vertices", "Messages", "Workers");
    assertThat(browser.texts("td")).contains(SCRIPT, IMAGE);
    assertThat(browser.texts("script, link")).isEmpty();
    browser.screenshot("report");
  }
}
