package io.cruet.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputEdgesTest {
  @TempDir Path folder;

  @Test
  void closingGapsKeepsTheOrderOfIdsAndTheWeights() throws IOException {
    Path file = Files.writeString(folder.resolve("graph.wel"), "90  3 7\r\n3\t40 8");
    InputEdges edges = InputEdges.read(file);
    assertThat(edges.closeGaps()).isTrue();
    assertThat(edges.vertices()).isEqualTo(3);
    edges.write(file);
    assertThat(file).hasContent("2 0 7\n0 1 8\n");
    assertThat(InputEdges.read(file).closeGaps()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 2\n3 4 5 6\n", "1 2 0.5\n", "1 -2 3\n", "1 99999999999 3\n", "1 2"})
  void aBadLineIsNamed(String line) throws IOException {
    Path file = Files.writeString(folder.resolve("graph.wel"), "0 1 1\n" + line);
    assertThatThrownBy(() -> InputEdges.read(file)).hasMessageContaining("graph.wel, line 2:");
  }
}
