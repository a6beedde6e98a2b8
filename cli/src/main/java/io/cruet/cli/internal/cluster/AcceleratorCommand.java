package io.cruet.cli.internal.cluster;

import io.cruet.accelerator.internal.daemon.AcceleratorDaemon;
import io.cruet.accelerator.internal.daemon.Device;
import io.cruet.accelerator.internal.daemon.DeviceInfo;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.graph.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code cruet accelerator} command: serve an OpenCL device to this machine's workers. */
@Command(
    name = "accelerator",
    sortOptions = false,
    description = "Serve an OpenCL device to this machine's workers.")
public final class AcceleratorCommand implements Subcommand {
  @Option(
      names = "--socket",
      paramLabel = "FILE",
      description = "Where to listen. Workers and 'run' name it with --accelerator-socket.")
  @Nullable Path socket;

  @Option(
      names = "--device",
      paramLabel = "N",
      description = "Its number in the list. Default: the first GPU, or else any.")
  @Nullable Integer device;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      converter = UnitConverters.Bytes.class,
      description = "How much of the device to use. Default: four fifths.")
  long bytes;

  @Option(
      names = "--agents",
      paramLabel = "N",
      description = "How many workers share that memory. Default: ${DEFAULT-VALUE}.")
  int agents = 1;

  @Option(names = "--list", description = "List the devices, and serve none.")
  boolean list;

  @Mixin MonitorOption monitor = new MonitorOption();

  private final Terminal terminal;

  public AcceleratorCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    if (list) {
      TableOutput table =
          new TableOutput("OpenCL devices", "number", "name", "kind", "MiB", "doubles");
      List<DeviceInfo> devices = Device.list();
      for (int number = 0; number < devices.size(); number++) {
        DeviceInfo info = devices.get(number);
        table.add(
            number, info.name(), info.gpu() ? "GPU" : "other", info.bytes() >> 20, info.doubles());
      }
      table.print(terminal, false);
      return;
    } else if (socket == null || (device != null && device < 0)) {
      throw new BadInputException(
          socket == null
              ? "give --socket FILE to serve a device, or --list to see them"
              : "--device must be at least 0, not " + device);
    }
    Path file = socket;
    AcceleratorDaemon daemon =
        monitor.startMonitored(
            "accelerator",
            () -> new AcceleratorDaemon(file, device == null ? -1 : device, bytes, agents));
    terminal.printError("cruet: serving " + daemon.deviceName() + " at " + socket);
    DaemonCommand.awaitShutdown(daemon::close);
  }
}
