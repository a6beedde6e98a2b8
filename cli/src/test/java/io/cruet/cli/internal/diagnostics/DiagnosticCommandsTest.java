package io.cruet.cli.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.cli.internal.CommandResult;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class DiagnosticCommandsTest {
  @Test
  void theDoctorGivesARemedyForJustThoseChecksThatFail() throws IOException {
    JsonNode checks =
        new ObjectMapper()
            .readTree(CommandResult.of("", "doctor", "--json").succeeded())
            .get("checks");
    assertThat(checks.findValuesAsText("subject"))
        .contains("Java", "RDMA devices", "locked memory", "RDMA library");
    assertThat(checks)
        .allMatch(check -> check.get("ok").asBoolean() == check.get("remedy").asText().isEmpty());
    assertThat(CommandResult.of("", "doctor").succeeded())
        .contains("RDMA cannot be used here", "remedy: ");
  }

  @Test
  void theStoreBenchHasARowForEachOperationAndSize() throws IOException {
    JsonNode rows =
        new ObjectMapper()
            .readTree(
                CommandResult.of("", "bench", "store", "--sizes", "8,3M", "--time", "1ms", "--json")
                    .succeeded())
            .get("transfers");
    assertThat(rows)
        .map(
            row ->
                row.get("transport").asText()
                    + " "
                    + row.get("operation").asText()
                    + " "
                    + row.get("bytes"))
        .containsExactly(
            "local read 8", "local read 3145728", "local write 8", "local write 3145728");
    CommandResult.of("", "bench", "store", "--sizes", "9M").failed(2, "from 1 to 8M");
    CommandResult.of("", "bench", "store", "--transport", "rdma").failed(2, "needs a cluster");
  }
}
