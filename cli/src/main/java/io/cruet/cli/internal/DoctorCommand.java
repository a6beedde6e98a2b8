package io.cruet.cli.internal;

import io.cruet.server.internal.SharedMemory;
import io.cruet.store.internal.remote.RemoteTransport;
import io.cruet.store.internal.verbs.Fabric;
import io.cruet.store.internal.verbs.LockedMemory;
import io.cruet.store.internal.verbs.NativeHalf;
import io.cruet.store.internal.verbs.Obstacle;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cruet doctor}. A machine with no RDMA is no failure, so its status is always 0. */
@Command(
    name = "doctor",
    description = "Say what this machine can do, and how to mend what it cannot.")
final class DoctorCommand implements Action {
  private static final long ENOUGH_SHARED_BYTES = 1 << 28;

  /** What was found, and an empty remedy if all is well. */
  private record Finding(String subject, String found, String remedy) {
    static Finding of(String subject, String found, Optional<Obstacle> obstacle) {
      return new Finding(
          subject,
          obstacle.map(Obstacle::cause).orElse(found),
          obstacle.map(Obstacle::remedy).orElse(""));
    }
  }

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  private final Terminal terminal;

  DoctorCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    List<Finding> findings = new ArrayList<>(List.of(java(), sharedMemory()));
    findings.addAll(fabric(new Fabric()));
    findings.add(lockedMemory());
    findings.add(
        Finding.of(
            "RDMA library",
            NativeHalf.file().map(Path::toString).orElse(""),
            NativeHalf.obstacle()));
    if (json) {
      Listing listing = new Listing("checks", "subject", "ok", "found", "remedy");
      findings.forEach(
          each ->
              listing.add(each.subject(), each.remedy().isEmpty(), each.found(), each.remedy()));
      listing.print(terminal, true);
      return;
    }
    for (Finding each : findings) {
      terminal.print(
          String.format(
              Locale.ROOT,
              "%-3s %-14s %s",
              each.remedy().isEmpty() ? "ok" : "no",
              each.subject(),
              each.found()));
      if (!each.remedy().isEmpty()) {
        terminal.print(" ".repeat(19) + "remedy: " + each.remedy());
      }
    }
    terminal.print(
        RemoteTransport.obstacleToRdma().isEmpty()
            ? "\nRDMA can be used here."
            : "\nRDMA cannot be used here. Embedded runs need none, and clusters use shm or tcp.");
  }

  private static Finding java() {
    Runtime runtime = Runtime.getRuntime();
    boolean compiles = ToolProvider.getSystemJavaCompiler() != null;
    return new Finding(
        "Java",
        String.format(
            Locale.ROOT,
            "%s %s, with %d processors and a heap of up to %,d MiB",
            compiles ? "JDK" : "runtime",
            Runtime.version(),
            runtime.availableProcessors(),
            runtime.maxMemory() >> 20),
        compiles ? "" : "to run .java files, point JAVA_HOME at a JDK");
  }

  private static Finding sharedMemory() {
    long bytes = SharedMemory.available();
    return new Finding(
        "shared memory",
        String.format(Locale.ROOT, "%,d MiB are free in /dev/shm", bytes >> 20),
        bytes >= ENOUGH_SHARED_BYTES
            ? ""
            : "for the transport shm, mount a larger one; Docker takes --shm-size");
  }

  private static List<Finding> fabric(Fabric fabric) {
    List<Finding> findings =
        new ArrayList<>(
            List.of(
                Finding.of(
                    "RDMA devices",
                    fabric.ports().stream()
                        .map(Fabric.Port::device)
                        .distinct()
                        .collect(Collectors.joining(", ")),
                    fabric.obstacle())));
    for (Fabric.Port port : fabric.ports()) {
      String addresses =
          port.addresses().stream()
              .map(InetAddress::getHostAddress)
              .collect(Collectors.joining(", "));
      findings.add(
          new Finding(
              "RDMA link",
              String.format(
                  Locale.ROOT,
                  "%s is %s: %s, %s, %s",
                  port,
                  port.state(),
                  port.linkLayer(),
                  port.rate(),
                  addresses.isEmpty() ? "no address" : addresses + " on " + port.network()),
              port.obstacle().map(Obstacle::remedy).orElse("")));
    }
    return findings;
  }

  private static Finding lockedMemory() {
    OptionalLong limit = LockedMemory.limit();
    return limit.isEmpty()
        ? new Finding("locked memory", "unlimited", "")
        : new Finding(
            "locked memory",
            String.format(
                Locale.ROOT,
                "%,d KiB; over RDMA a server needs twice what it lends, and a client 2 MiB for each"
                    + " server",
                limit.getAsLong() >> 10),
            LockedMemory.REMEDY);
  }
}
