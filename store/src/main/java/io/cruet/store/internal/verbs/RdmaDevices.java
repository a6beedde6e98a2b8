package io.cruet.store.internal.verbs;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A machine's RDMA ports, as Linux describes them. Reading them needs no native code. */
public final class RdmaDevices {
  /**
   * One port of a device.
   *
   * @param network the network interface through which it is addressed, or an empty string
   */
  public record Port(
      String device, String number, String state, String linkLayer, String rate, String network) {
    /** Returns the reason why this port cannot be used, if there is one. */
    public Optional<RdmaProblem> problem() {
      if (!state.equals("ACTIVE")) {
        return Optional.of(
            new RdmaProblem(
                "the RDMA port " + this + " is " + state,
                "check the cable, bring its interface up and, for InfiniBand, run a subnet"
                    + " manager"));
      } else if (addresses().isEmpty()) {
        return Optional.of(
            new RdmaProblem(
                "the RDMA port " + this + " has no IPv4 address",
                "give its interface one with 'ip address add'; InfiniBand needs the module ib_ipoib"
                    + " for that"));
      }
      return Optional.empty();
    }

    /** Returns the port's IPv4 addresses, as DiSNI does not support IPv6. */
    public List<InetAddress> addresses() {
      try {
        return Stream.ofNullable(NetworkInterface.getByName(network))
            .flatMap(NetworkInterface::inetAddresses)
            .filter(address -> address instanceof Inet4Address)
            .toList();
      } catch (SocketException e) {
        return List.of();
      }
    }

    @Override
    public String toString() {
      return device + "/" + number;
    }
  }

  private final List<Port> ports = new ArrayList<>();

  public RdmaDevices() {
    this(Path.of("/sys/class/infiniband"));
  }

  RdmaDevices(Path devices) {
    for (String device : namesIn(devices)) {
      for (String number : namesIn(devices.resolve(device + "/ports"))) {
        Path port = devices.resolve(device + "/ports/" + number);
        String ethernet = text(port.resolve("gid_attrs/ndevs/0"));
        Path networks = devices.resolve(device + "/device/net");
        ports.add(
            new Port(
                device,
                number,
                text(port.resolve("state")).replaceFirst("^\\d+: ", ""),
                text(port.resolve("link_layer")),
                text(port.resolve("rate")),
                !ethernet.isEmpty()
                    ? ethernet
                    : namesIn(networks).stream()
                        .filter(
                            name ->
                                String.valueOf(Integer.parseInt(number) - 1)
                                    .equals(text(networks.resolve(name + "/dev_port"))))
                        .findFirst()
                        .orElse("")));
      }
    }
  }

  public List<Port> ports() {
    return List.copyOf(ports);
  }

  /** Returns a reason if no port can be used. */
  public Optional<RdmaProblem> problem() {
    if (ports.isEmpty()) {
      return Optional.of(
          new RdmaProblem(
              "this machine has no RDMA device",
              "load the card's driver or, to try it with none, run 'rdma link add rxe0 type rxe"
                  + " netdev INTERFACE'"));
    }
    return addresses().isEmpty() ? ports.get(0).problem() : Optional.empty();
  }

  /** Returns the addresses of the active ports. */
  public List<InetAddress> addresses() {
    return ports.stream()
        .filter(port -> port.problem().isEmpty())
        .flatMap(port -> port.addresses().stream())
        .toList();
  }

  private static List<String> namesIn(Path folder) {
    return Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
        .sorted()
        .toList();
  }

  static String text(Path file) {
    try {
      return Files.readString(file).strip();
    } catch (IOException e) {
      return ""; // The kernel refuses to show an attribute that has no value.
    }
  }
}
