package io.cruet.accelerator.internal.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceInfoTest {
  private static final DeviceInfo CPU = new DeviceInfo("cpu", false, 1, 1, true);
  private static final DeviceInfo GPU = new DeviceInfo("gpu", true, 1, 1, true);
  private static final DeviceInfo SMALL = new DeviceInfo("laptop", true, 1, 1, false);

  @Test
  void aGpuWithDoublesComesFirst() {
    assertThat(DeviceInfo.choose(List.of(SMALL, CPU, GPU), -1)).isEqualTo(2);
    assertThat(DeviceInfo.choose(List.of(SMALL, CPU), -1)).isEqualTo(1);
  }

  @Test
  void whatCannotServeIsNamedWithItsRemedy() {
    assertThatThrownBy(() -> DeviceInfo.choose(List.of(), -1))
        .hasMessageContainingAll("no OpenCL device", "pocl");
    assertThatThrownBy(() -> DeviceInfo.choose(List.of(SMALL), -1))
        .hasMessageContainingAll("laptop", "no doubles");
    assertThatThrownBy(() -> DeviceInfo.choose(List.of(CPU), 1))
        .hasMessageContaining("no device 1");
  }
}
