package io.cruet.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.cli.internal.cluster.AcceleratorCommand;
import io.cruet.cli.internal.cluster.ClusterCommand;
import io.cruet.cli.internal.cluster.DaemonCommand;
import io.cruet.cli.internal.cluster.ServeCommand;
import io.cruet.cli.internal.console.CompletionCommand;
import io.cruet.cli.internal.console.OptionDefaults;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.cli.internal.diagnostics.DoctorCommand;
import io.cruet.cli.internal.diagnostics.StoreBenchCommand;
import io.cruet.cli.internal.graph.ConvertCommand;
import io.cruet.cli.internal.graph.GenerateCommand;
import io.cruet.cli.internal.graph.GraphCommands;
import io.cruet.cli.internal.graph.InfoCommand;
import io.cruet.cli.internal.graph.PartitionCommand;
import io.cruet.cli.internal.graph.QueryCommand;
import io.cruet.cli.internal.job.AlgorithmsCommand;
import io.cruet.cli.internal.job.JobCommands;
import io.cruet.cli.internal.job.RunCommand;
import io.cruet.cli.internal.job.SimpleRunParser;
import io.cruet.client.CruetException;
import io.cruet.graph.BadInputException;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.store.StoreException;
import io.cruet.store.internal.config.SettingsFile;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The entry point of the {@code cruet} command. It chooses a subcommand, and turns any failure into
 * one message and an exit status.
 */
@Command(
    name = "cruet",
    description = "Runs vertex programs on graphs.",
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = Main.Version.class,
    footer = {
      "",
      "Try:  cruet run pagerank examples/kitchen.txt",
      "Each command has its own --help."
    })
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  @Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Add the stack trace to an error.")
  boolean verbose;

  /** Declared here for the help only: {@link OptionDefaults} reads the file before parsing. */
  @Option(
      names = OptionDefaults.FILE_OPTION,
      paramLabel = "FILE",
      scope = CommandLine.ScopeType.INHERIT,
      description =
          "Take options that are not given from lines of NAME=VALUE. Variables CRUET_NAME come"
              + " before those.")
  @Nullable Path config;

  private final Terminal terminal;
  private final OptionDefaults defaults;

  private Main(Terminal terminal) {
    this.terminal = terminal;
    this.defaults = new OptionDefaults(terminal);
  }

  public static void main(String[] args) {
    String trainingRoot = System.getProperty(TrainingRun.PROPERTY);
    if (trainingRoot != null) {
      System.exit(TrainingRun.run(Path.of(trainingRoot)));
    }
    Terminal terminal = Terminal.system();
    // Standard output is for results alone, even if a user's program prints.
    System.setOut(System.err);
    System.exit(run(terminal, args));
  }

  /** Runs a command line, and returns its exit status. */
  static int run(Terminal terminal, String... args) {
    return new Main(terminal).execute(args);
  }

  private CommandLine allCommands() {
    return new Main(terminal).commands("");
  }

  /**
   * Builds the parser with only the wanted subcommand, or with all if there is none of that name.
   * Reading each subcommand's annotations adds to the start-up time.
   */
  private CommandLine commands(String wanted) {
    // Without these, picocli searches every jar for Groovy, and loads java.sql and java.time.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    Map<String, Supplier<Object>> all = new LinkedHashMap<>();
    all.put("run", () -> new RunCommand(terminal));
    all.put("algorithms", () -> new AlgorithmsCommand(terminal));
    all.put("info", () -> new InfoCommand(terminal));
    all.put("convert", () -> new ConvertCommand(terminal));
    all.put("partition", () -> new PartitionCommand(terminal));
    all.put("generate", () -> GenerateCommand.create(terminal));
    all.put("query", () -> QueryCommand.create(terminal));
    all.put("serve", () -> new ServeCommand(terminal));
    all.put("cluster", () -> ClusterCommand.create(terminal));
    all.put("import", () -> new GraphCommands.Import(terminal));
    all.put("graphs", () -> new GraphCommands.Graphs(terminal));
    all.put("drop", () -> new GraphCommands.Drop(terminal));
    all.put("jobs", () -> new JobCommands.Jobs(terminal));
    all.put("result", () -> new JobCommands.Fetch(terminal));
    all.put("cancel", () -> new JobCommands.Cancel(terminal));
    all.put("accelerator", () -> new AcceleratorCommand(terminal));
    all.put("doctor", () -> new DoctorCommand(terminal));
    all.put("bench", () -> StoreBenchCommand.create(terminal));
    all.put("store-server", () -> new DaemonCommand.Store());
    all.put("master", () -> new DaemonCommand.Master());
    all.put("worker", () -> new DaemonCommand.Worker());
    all.put("zookeeper", () -> new DaemonCommand.ZooKeeper());
    all.put("completion", () -> new CompletionCommand(terminal, this::allCommands));
    CommandLine command = new CommandLine(this);
    (all.containsKey(wanted) ? Map.of(wanted, all.get(wanted)) : all)
        .forEach((name, made) -> command.addSubcommand(name, made.get()));
    return command
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100)
        .setOut(new PrintWriter(new OutputStreamWriter(terminal.out(), UTF_8), true));
  }

  /** Handles the commonest command lines without picocli, which takes 0.2 s to start. */
  private int dispatch(String... args) throws IOException {
    if (!defaults.anyInEnvironment()) {
      if (args.length == 1 && args[0].equals("--version")) {
        terminal.print(versionLine());
        return 0;
      }
      RunCommand run = SimpleRunParser.parse(terminal, args);
      if (run != null) {
        run.run();
        return 0;
      }
    }
    CommandLine command = commands(args.length == 0 ? "" : args[0]);
    CommandLine.ParseResult parsed =
        command.parseArgs(defaults.complete(command, this::allCommands, args));
    if (CommandLine.printHelpIfRequested(parsed)) {
      return 0;
    }
    List<CommandLine> chain = parsed.asCommandLineList();
    CommandLine last = chain.get(chain.size() - 1);
    if (last.getCommand() instanceof Subcommand subcommand) {
      subcommand.run();
      return 0;
    }
    terminal.printError(last.getUsageMessage().stripTrailing());
    return BAD_INPUT;
  }

  private int execute(String... args) {
    try {
      return dispatch(args);
    } catch (CommandLine.ParameterException e) {
      return fail(usageProblem(e), e, BAD_INPUT);
    } catch (BadInputException | InvalidPathException | SettingsFile.Invalid e) {
      return fail(e.getMessage(), e, BAD_INPUT);
    } catch (CruetException
        | ProgramFailure
        | StoreException
        | CancellationException
        | UncheckedIOException e) {
      return fail(e.getMessage(), e, FAILED);
    } catch (IOException e) {
      // A reader such as head may close the pipe early, which is not a failure.
      return String.valueOf(e.getMessage()).contains("Broken pipe")
          ? 0
          : fail("cannot write the output: " + e.getMessage(), e, FAILED);
    } catch (OutOfMemoryError e) {
      return fail(
          "out of memory; raise the heap's limit of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB with JAVA_OPTS=-Xmx...",
          e,
          FAILED);
    } catch (RuntimeException e) {
      return fail("internal error: " + e + "; --verbose shows where", e, FAILED);
    }
  }

  private static String usageProblem(CommandLine.ParameterException e) {
    String hint = "";
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      hint = " (did you mean " + unmatched.getSuggestions().get(0) + "?)";
    }
    return e.getMessage()
        + hint
        + "; see '"
        + e.getCommandLine().getCommandSpec().qualifiedName()
        + " --help'";
  }

  private int fail(@Nullable String message, Throwable cause, int status) {
    terminal.printError(
        "cruet: " + (status == BAD_INPUT ? defaults.explain(String.valueOf(message)) : message));
    if (verbose) {
      StringWriter trace = new StringWriter();
      cause.printStackTrace(new PrintWriter(trace));
      terminal.printError(trace.toString().stripTrailing());
    }
    return status;
  }

  private static String versionLine() {
    return "cruet " + Main.class.getPackage().getImplementationVersion();
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {versionLine()};
    }
  }
}
