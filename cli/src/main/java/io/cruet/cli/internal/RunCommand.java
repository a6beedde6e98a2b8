package io.cruet.cli.internal;

import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.ResultFormat;
import io.cruet.graph.BadInputException;
import io.cruet.graph.WriteOptions;
import io.cruet.graph.internal.export.GraphWriter;
import io.cruet.graph.internal.write.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cruet run}. */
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
final class RunCommand implements Action {
  private static final int MAX_REPEAT = 1_000_000;

  @Parameters(
      index = "0",
      paramLabel = "PROGRAM",
      completionCandidates = ProgramFinder.BuiltIns.class,
      description =
          "One of ${COMPLETION-CANDIDATES}; a .java file; a jar with one program; or a class name,"
              + " with --jar.")
  String program = "";

  @Parameters(index = "1", paramLabel = "GRAPH", description = "A file, or - for standard input.")
  String graph = "";

  @Mixin JobOptions jobOptions = new JobOptions();

  @Option(
      names = "--jar",
      paramLabel = "FILE",
      description = "A jar with the program, or with classes that it uses.")
  List<Path> jars = new ArrayList<>();

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write the result as .tsv, .csv or .jsonl, or with the graph as .graphml.")
  @Nullable Path output;

  @Option(
      names = "--save-graph",
      paramLabel = "FILE",
      description = "Write the graph as the job left it, in any format that convert can.")
  @Nullable Path savedGraph;

  @Option(
      names = "--raw-names",
      description = "In CSV, leave text as it is even if a spreadsheet would run it as a formula.")
  boolean rawNames;

  @Option(names = "--stats", paramLabel = "FILE", description = "Write the job's figures as JSON.")
  @Nullable Path stats;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Run the job N times, and report the median time.")
  int repeat = 1;

  @Mixin GraphOptions graphOptions = new GraphOptions();

  private final Terminal terminal;

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    ResultFormat format = checkOutputs();
    Job job = jobOptions.job(ProgramFinder.find(program, jars));
    job.check();
    try (Cruet cruet = graphOptions.start(terminal)) {
      RunFigures figures = new RunFigures();
      Graph loaded = graphOptions.load(cruet, graph, terminal);
      figures.loaded(loaded.info());
      Result result = cruet.run(job, loaded);
      figures.ran(result.stats());
      for (int i = 1; i < repeat; i++) {
        result.close();
        result = cruet.run(job, loaded);
        figures.ran(result.stats());
      }
      write(result, format);
      if (savedGraph != null) {
        result
            .graph()
            .write(savedGraph, WriteOptions.defaults().withRawNames(rawNames))
            .forEach(terminal::warn);
      }
      figures.wrote();
      if (stats != null) {
        OutputFile.write(stats, figures::writeJson);
      }
      terminal.clearProgress();
      if (terminal.outIsTerminal()) {
        terminal.print(
            output == null
                ? Summary.of(program, figures, result)
                : Summary.headline(program, figures) + "\nWrote " + output);
      }
      if (!result.stats().converged()) {
        terminal.warn(
            "stopped at the cap after "
                + result.stats().supersteps()
                + " supersteps, and has not converged");
      }
    }
  }

  private ResultFormat checkOutputs() {
    if (repeat < 1 || repeat > MAX_REPEAT) {
      throw new BadInputException("--repeat must be from 1 to " + MAX_REPEAT + ", not " + repeat);
    }
    List<Path> files = Stream.of(output, stats, savedGraph).filter(Objects::nonNull).toList();
    for (int i = 0; i < files.size(); i++) {
      Path file = files.get(i);
      graphOptions.checkOutput(file, graph);
      if (files.stream().limit(i).anyMatch(other -> OutputFile.isSame(file, other))) {
        throw new BadInputException(
            "two options would write " + file + "; give each a file of its own");
      }
    }
    if (savedGraph != null) {
      GraphWriter.check(savedGraph, WriteOptions.defaults());
    }
    ResultFormat format = output == null ? ResultFormat.TSV : ResultFormat.of(output);
    return rawNames && format == ResultFormat.CSV ? ResultFormat.RAW_CSV : format;
  }

  private void write(Result result, ResultFormat format) throws IOException {
    if (output != null) {
      result.write(output, format);
    } else if (!terminal.outIsTerminal()) {
      result.write(terminal.out(), format);
    }
  }
}
