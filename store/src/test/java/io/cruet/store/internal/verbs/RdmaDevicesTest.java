package io.cruet.store.internal.verbs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RdmaDevicesTest {
  @TempDir Path devices;

  private void describe(String file, String text) throws IOException {
    Files.createDirectories(devices.resolve(file).getParent());
    Files.writeString(devices.resolve(file), text + "\n");
  }

  private String obstacle() {
    return new RdmaDevices(devices).problem().map(RdmaProblem::toString).orElse("none");
  }

  @Test
  void eachThingThatAnInfinibandPortLacksIsNamedInTurn() throws IOException {
    assertThat(obstacle()).contains("no RDMA device", "rdma link add");
    describe("mlx5_0/ports/1/state", "2: INIT");
    assertThat(obstacle()).contains("mlx5_0/1 is INIT", "subnet manager");
    describe("mlx5_0/ports/1/state", "4: ACTIVE");
    assertThat(obstacle()).contains("IPv4", "ib_ipoib");
    String loopback = NetworkInterface.getByInetAddress(InetAddress.getLoopbackAddress()).getName();
    describe("mlx5_0/device/net/" + loopback + "/dev_port", "0");
    describe("mlx5_0/ports/2/state", "1: DOWN");
    assertThat(obstacle()).isEqualTo("none");
    assertThat(new RdmaDevices(devices).addresses())
        .containsExactly(InetAddress.getLoopbackAddress());
  }
}
