package io.cruet.cli.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.cli.internal.console.Terminal;
import io.cruet.client.Result;
import io.cruet.client.ResultFormat;
import io.cruet.graph.BadInputException;
import io.cruet.graph.WriteOptions;
import io.cruet.graph.internal.io.export.GraphWriter;
import io.cruet.graph.internal.io.output.AtomicFile;
import io.cruet.service.internal.view.JobPages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a job's result goes. */
final class OutputOptions {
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
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write the job's charts as one page, which needs no other file.")
  @Nullable Path report;

  @Option(names = "--explain", description = "Say on standard error how the job was run, and why.")
  boolean explain;

  List<Path> files() {
    return Stream.of(output, stats, savedGraph, report).filter(Objects::nonNull).toList();
  }

  /** Checks the output files before the job runs, so that a bad path does not waste a long job. */
  void check(Consumer<Path> each) {
    List<Path> files = files();
    for (int i = 0; i < files.size(); i++) {
      Path file = files.get(i);
      each.accept(file);
      if (files.stream().limit(i).anyMatch(other -> AtomicFile.isSame(file, other))) {
        throw new BadInputException(
            "two options would write " + file + "; give each a file of its own");
      }
    }
    if (savedGraph != null) {
      GraphWriter.check(savedGraph, WriteOptions.defaults());
    }
    format();
  }

  private ResultFormat format() {
    ResultFormat format = output == null ? ResultFormat.TSV : ResultFormat.of(output);
    return rawNames && format == ResultFormat.CSV ? ResultFormat.RAW_CSV : format;
  }

  void write(String program, Result result, RunStats figures, Terminal terminal)
      throws IOException {
    if (output != null) {
      result.write(output, format());
    } else if (!terminal.outIsTerminal()) {
      result.write(terminal.out(), format());
    }
    if (savedGraph != null) {
      result
          .graph()
          .write(savedGraph, WriteOptions.defaults().withRawNames(rawNames))
          .forEach(terminal::warn);
    }
    figures.wrote();
    if (stats != null) {
      AtomicFile.write(stats, figures::writeJson);
    }
    if (report != null) {
      byte[] page = JobPages.report(program, result).getBytes(UTF_8);
      AtomicFile.write(report, out -> out.write(page));
    }
    terminal.clearProgress();
    if (terminal.outIsTerminal()) {
      terminal.print(
          output == null
              ? ResultSummary.of(program, figures, result)
              : ResultSummary.headline(program, figures) + "\nWrote " + output);
    }
    result.stats().warnings().forEach(terminal::warn);
    if (explain) {
      result
          .stats()
          .explanation()
          .forEach(
              (topic, words) ->
                  terminal.printError(String.format(Locale.ROOT, "%-13s %s", topic, words)));
    }
    if (!result.stats().converged()) {
      terminal.warn(
          "stopped at the cap after "
              + result.stats().supersteps()
              + " supersteps, and has not converged");
    }
  }
}
