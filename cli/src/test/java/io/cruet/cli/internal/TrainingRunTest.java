package io.cruet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The launcher hides a failed training run, and commands then merely start slowly. */
class TrainingRunTest {
  @Test
  void everyCommandSucceeds() {
    assertThat(TrainingRun.run(Path.of(System.getProperty("cruet.root", "..")))).isZero();
  }
}
