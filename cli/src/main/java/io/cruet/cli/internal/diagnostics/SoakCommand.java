package io.cruet.cli.internal.diagnostics;

import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.graph.BadInputException;
import io.cruet.store.internal.config.TransportKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code cruet bench soak} command: kill and pause the processes of a new cluster while it runs
 * jobs, and check every result.
 */
@Command(
    name = "soak",
    sortOptions = false,
    description =
        "Kill and pause the processes of a new cluster while it runs jobs, and check every result.")
final class SoakCommand implements Subcommand {
  @Parameters(paramLabel = "DIR", description = "A new folder for the cluster and its logs.")
  Path folder = Path.of("");

  @Option(names = "--faults", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  int faults = 200;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Picks the faults. Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--transport",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: auto.")
  TransportKind transport = TransportKind.AUTO;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  private final Terminal terminal;

  SoakCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    if (faults < 0) {
      throw new BadInputException("--faults must be at least 0, not " + faults);
    } else if (Files.exists(folder)) {
      throw new BadInputException(folder + " exists already; name a new folder");
    }
    Random random = new Random(seed);
    FaultInjector injector = new FaultInjector(folder, transport, random, terminal::warn);
    Thread onInterrupt = new Thread(injector::close);
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    TableOutput table = new TableOutput("counts", "what", "count");
    try (injector;
        SoakRunner soak = new SoakRunner(folder, injector, random, terminal)) {
      soak.run(faults).forEach(table::add);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the soak was interrupted");
    } finally {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    }
    table.print(terminal, json);
  }
}
