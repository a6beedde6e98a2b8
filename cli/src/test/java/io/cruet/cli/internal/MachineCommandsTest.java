package io.cruet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class MachineCommandsTest {
  @Test
  void theDoctorGivesARemedyForJustThoseChecksThatFail() throws IOException {
    JsonNode checks =
        new ObjectMapper().readTree(Outcome.of("", "doctor", "--json").succeeded()).get("checks");
    assertThat(checks.findValuesAsText("subject"))
        .contains("Java", "RDMA devices", "locked memory", "RDMA library");
    assertThat(checks)
        .allMatch(check -> check.get("ok").asBoolean() == check.get("remedy").asText().isEmpty());
    assertThat(Outcome.of("", "doctor").succeeded())
        .contains("RDMA cannot be used here", "remedy: ");
  }

  @Test
  void theStoreBenchHasARowForEachOperationAndSize() throws IOException {
    JsonNode rows =
        new ObjectMapper()
            .readTree(
                Outcome.of("", "bench", "store", "--sizes", "8,3M", "--time", "1ms", "--json")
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
    Outcome.of("", "bench", "store", "--sizes", "9M").failed(2, "from 1 to 8M");
    Outcome.of("", "bench", "store", "--transport", "rdma").failed(2, "needs a cluster");
  }
}
