package io.cruet.cli.internal.job;

import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.cli.internal.graph.GraphOptions;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.io.input.Compression;
import io.cruet.graph.internal.io.output.AtomicFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cruet run} command: run a vertex program on a graph. */
@Command(
    name = "run",
    description = "Run a vertex program on a graph.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "With no --output, a terminal gets a summary and a pipe gets the whole table.",
      "",
      "Examples:",
      "  cruet run pagerank follows.txt --output ranks.csv",
      "  cruet run sssp roads.csv --source Rome --undirected",
      "  cruet run MyProgram.java follows.txt --param limit=3"
    })
public final class RunCommand implements Subcommand {
  private static final int MAX_REPEAT = 1_000_000;

  @Parameters(
      index = "0",
      paramLabel = "PROGRAM",
      completionCandidates = ProgramFinder.BuiltIns.class,
      description =
          "One of ${COMPLETION-CANDIDATES}; a .java file; a jar with one program; or a class name,"
              + " with --jar.")
  String program = "";

  @Parameters(
      index = "1",
      paramLabel = "GRAPH",
      description = "A file, - for standard input, or the name of an imported graph.")
  String graph = "";

  @Mixin JobOptions jobOptions = new JobOptions();

  @Option(
      names = "--jar",
      paramLabel = "FILE",
      description = "A jar with the program, or with classes that it uses.")
  List<Path> jars = new ArrayList<>();

  @Mixin OutputOptions outputs = new OutputOptions();

  @Option(
      names = "--save",
      paramLabel = "NAME",
      description = "Keep the result as a property of an imported graph, or in a .cruet file.")
  @Nullable String save;

  @Option(
      names = "--detach",
      description = "On a cluster, print the job's id and do not wait for it.")
  boolean detach;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Run the job N times, and report the median time.")
  int repeat = 1;

  @Mixin GraphOptions graphOptions = new GraphOptions();

  private final Terminal terminal;

  public RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    if (repeat < 1 || repeat > MAX_REPEAT) {
      throw new BadInputException("--repeat must be from 1 to " + MAX_REPEAT + ", not " + repeat);
    }
    if (detach && (repeat > 1 || !outputs.files().isEmpty())) {
      throw new BadInputException(
          "--detach writes no files and runs once; get them later with 'cruet result ID'");
    }
    outputs.check(file -> graphOptions.checkOutput(file, graph));
    Job job = jobOptions.job(ProgramFinder.find(program, jars));
    job = save == null ? job : job.withResultSavedAs(save);
    job.check();
    if (detach) {
      try (Cluster cluster = graphOptions.connect(terminal)) {
        if (save != null && !GraphOptions.isImported(cluster, graph)) {
          throw new BadInputException("--detach with --save needs an imported graph");
        }
        terminal.print(cluster.submit(job, graphOptions.open(cluster, graph, terminal)));
      }
      return;
    }
    try (Cruet cruet = graphOptions.start(terminal)) {
      boolean savesInFile = savesInFile(cruet);
      graphOptions.oneJob = repeat == 1 || jobOptions.layout == Job.Layout.EDGES;
      RunStats figures = new RunStats();
      Graph loaded = graphOptions.open(cruet, graph, terminal);
      figures.loaded(loaded.info());
      Result result = run(cruet, job, loaded);
      figures.ran(result.stats());
      for (int i = 1; i < repeat; i++) {
        result.close();
        result = run(cruet, job, loaded);
        figures.ran(result.stats());
      }
      if (savesInFile) {
        loaded.write(Path.of(graph));
      }
      outputs.write(program, result, figures, terminal);
    }
  }

  /**
   * Returns whether {@code --save} must rewrite the input file. It throws if the property would
   * have nowhere to be kept.
   */
  private boolean savesInFile(Cruet cruet) {
    if (save == null
        || GraphOptions.isImported(cruet, graph)
        || Compression.strip(String.valueOf(outputs.savedGraph).toLowerCase(Locale.ROOT))
            .endsWith(".cruet")) {
      return false;
    } else if (!graph.endsWith(".cruet")) {
      throw new BadInputException(
          "--save needs somewhere to keep the property: an imported graph, a .cruet file as GRAPH,"
              + " or --save-graph FILE.cruet");
    }
    AtomicFile.check(Path.of(graph));
    return true;
  }

  /**
   * Runs the job. On a cluster the job outlives this process, so an interrupted command prints how
   * to find it again.
   */
  private Result run(Cruet cruet, Job job, Graph loaded) {
    if (!(cruet instanceof Cluster)) {
      return cruet.run(job, loaded);
    }
    Thread interruptNotice =
        new Thread(
            () ->
                terminal.warn(
                    "the job goes on in the cluster; see 'cruet jobs', and then 'cruet result ID'"
                        + " or 'cruet cancel ID'"));
    Runtime.getRuntime().addShutdownHook(interruptNotice);
    try {
      return cruet.run(job, loaded);
    } finally {
      Runtime.getRuntime().removeShutdownHook(interruptNotice);
    }
  }
}
