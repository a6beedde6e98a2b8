package io.cruet.cli.internal.diagnostics;

import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.server.internal.SharedMemory;
import io.cruet.store.internal.remote.RemoteTransport;
import io.cruet.store.internal.verbs.DisniLibrary;
import io.cruet.store.internal.verbs.MemoryLockLimit;
import io.cruet.store.internal.verbs.RdmaDevices;
import io.cruet.store.internal.verbs.RdmaProblem;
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

/**
 * The {@code cruet doctor} command, which checks whether this machine can use RDMA. Its exit status
 * is 0 even if it cannot.
 */
@Command(
    name = "doctor",
    description = "Say what this machine can do, and how to mend what it cannot.")
public final class DoctorCommand implements Subcommand {
  private static final long ENOUGH_SHARED_BYTES = 1 << 28;

  /** The result of one check. {@code remedy} is empty if the check passed. */
  private record Finding(String subject, String found, String remedy) {
    static Finding of(String subject, String found, Optional<RdmaProblem> problem) {
      return new Finding(
          subject,
          problem.map(RdmaProblem::cause).orElse(found),
          problem.map(RdmaProblem::remedy).orElse(""));
    }
  }

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  private final Terminal terminal;

  public DoctorCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    List<Finding> findings = new ArrayList<>(List.of(java(), sharedMemory()));
    findings.addAll(fabric(new RdmaDevices()));
    findings.add(lockedMemory());
    findings.add(
        Finding.of(
            "RDMA library",
            DisniLibrary.file().map(Path::toString).orElse(""),
            DisniLibrary.problem()));
    if (json) {
      TableOutput table = new TableOutput("checks", "subject", "ok", "found", "remedy");
      findings.forEach(
          each -> table.add(each.subject(), each.remedy().isEmpty(), each.found(), each.remedy()));
      table.print(terminal, true);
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
        RemoteTransport.rdmaProblem().isEmpty()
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

  private static List<Finding> fabric(RdmaDevices devices) {
    List<Finding> findings =
        new ArrayList<>(
            List.of(
                Finding.of(
                    "RDMA devices",
                    devices.ports().stream()
                        .map(RdmaDevices.Port::device)
                        .distinct()
                        .collect(Collectors.joining(", ")),
                    devices.problem())));
    for (RdmaDevices.Port port : devices.ports()) {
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
              port.problem().map(RdmaProblem::remedy).orElse("")));
    }
    return findings;
  }

  private static Finding lockedMemory() {
    OptionalLong limit = MemoryLockLimit.limit();
    return limit.isEmpty()
        ? new Finding("locked memory", "unlimited", "")
        : new Finding(
            "locked memory",
            String.format(
                Locale.ROOT,
                "%,d KiB; over RDMA a server needs twice what it lends, and a client 2 MiB for each"
                    + " server",
                limit.getAsLong() >> 10),
            MemoryLockLimit.REMEDY);
  }
}
