package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;

import io.cruet.client.JobStats;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.internal.Recorded;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.internal.write.Cells;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The list of jobs, the page of one, and the report that stands by itself. */
public final class JobPages {
  public static final int MAX_LISTED = 200;

  private static final int TOP_ROWS = 10;
  private static final int MAX_CELL = 200;

  private JobPages() {}

  /** Shows the newest jobs, under a form that starts another. */
  public static Html list(
      List<JobStatus> jobs,
      UnaryOperator<String> programNames,
      Collection<String> programs,
      List<String> graphs) {
    return Html.of(
        tag("h1", "Jobs"),
        Parts.card(
            "Start a job",
            graphs.isEmpty() ? Parts.empty(GraphPages.NO_GRAPHS) : form(programs, graphs)),
        Parts.live(
            "jobs",
            Parts.card(
                jobs.size() == MAX_LISTED ? "The newest " + MAX_LISTED : "Under way and kept",
                jobs.isEmpty()
                    ? Parts.empty("There are no jobs yet. Start one above.")
                    : Parts.table(
                        List.of("Job", "Program", "Graph", "State", "Supersteps", ""),
                        IntStream.range(0, jobs.size())
                            .mapToObj(i -> jobs.get(jobs.size() - 1 - i))
                            .map(
                                job ->
                                    List.of(
                                        tag(
                                            "a",
                                            Parts.linkTo("jobs", job.id(), ""),
                                            "Job " + job.id()),
                                        programNames.apply(job.program()),
                                        job.graph(),
                                        state(job),
                                        Amounts.whole(job.supersteps()),
                                        ending(job)))))));
  }

  private static Html form(Collection<String> programs, List<String> graphs) {
    return tag(
        "form",
        attribute("id", "start"),
        Parts.choice("Program", "program", programs, ""),
        Parts.choice("Graph", "graph", graphs, ""),
        Parts.field("Source", "source", attribute("placeholder", "for searches")),
        Parts.field("Iterations", "iterations", attribute("type", "number"), attribute("min", 0)),
        Parts.field(
            "Parameters",
            "parameters",
            attribute("placeholder", "damping=0.9"),
            attribute("pattern", "\\s*([^\\s=]+=\\S*\\s*)*"),
            attribute("title", "KEY=VALUE, with spaces between several")),
        Parts.field("Save as property", "save"),
        tag("button.main", "Start"));
  }

  private static Html state(JobStatus job) {
    String state = job.state().name().toLowerCase(Locale.ROOT);
    return tag(
        "span.state." + state, job.waitingFor().map(lack -> "waiting for " + lack).orElse(state));
  }

  private static Html ending(JobStatus job) {
    return job.state().isUnderWay()
        ? tag("button", attribute("data-cancel", job.id()), "Cancel")
        : tag("button", attribute("data-remove", job.id()), "Remove");
  }

  /** Shows a job as it stands, with its {@link #outcome} if it has one. */
  public static Html one(JobStatus job, String program, Optional<Html> outcome) {
    return Parts.live(
        "job",
        tag(
            "div.heading",
            tag(
                "h1",
                program,
                tag("small", " on "),
                job.graph(),
                tag("small", " · job " + job.id())),
            state(job),
            ending(job)),
        job.failure().filter(reason -> job.state() == JobStatus.State.FAILED).map(Parts::problem),
        JobCharts.of(((Recorded) job).timeline()),
        outcome);
  }

  /** Shows the best rows of a result, and how the engine went about it. */
  public static Html outcome(Result result) {
    List<Result.Row> first = result.rows(0, TOP_ROWS);
    List<Result.Row> top =
        first.stream().anyMatch(row -> row.value() instanceof Number)
            ? result.top(TOP_ROWS)
            : List.of();
    JobStats stats = result.stats();
    return Html.of(
        stats.converged()
            ? Html.NONE
            : Parts.problem("The job stopped at a cap, and has not converged."),
        stats.warnings().stream().map(Parts::problem),
        tag(
            "div.pair",
            Parts.card(
                top.isEmpty() ? "First rows" : "Highest " + result.columns().get(0),
                Parts.table(
                    Stream.concat(Stream.of("vertex"), result.columns().stream()).toList(),
                    (top.isEmpty() ? first : top)
                        .stream().map(row -> cellsOf(row, result.columns())))),
            Parts.card(
                "How it was run",
                tag(
                    "dl",
                    stats.figures().entrySet().stream()
                        .map(
                            figure ->
                                Html.of(
                                    tag("dt", figure.getKey()),
                                    tag("dd", Cells.brief(figure.getValue())))),
                    stats.explanation().entrySet().stream()
                        .map(
                            line ->
                                Html.of(tag("dt", line.getKey()), tag("dd", line.getValue())))))));
  }

  public static Html noOutcome(String reason) {
    return Parts.problem(reason);
  }

  private static List<String> cellsOf(Result.Row row, List<String> columns) {
    return Stream.concat(
            Stream.of(row.name()), columns.stream().map(column -> Cells.brief(row.value(column))))
        .map(cell -> Svg.shorten(cell, MAX_CELL))
        .toList();
  }

  /** Returns a whole document, which has no script and loads nothing. */
  public static String report(String title, Result result) {
    GraphInfo graph = result.graph().info();
    return """
    <!doctype html>
    <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    """
        + tag("title", title)
        + "<style>"
        + Asset.STYLE.text()
        + "</style>"
        + tag(
            "main",
            tag(
                "h1",
                title,
                tag(
                    "small",
                    " · "
                        + Amounts.whole(graph.vertices())
                        + " vertices, "
                        + Amounts.count(graph.edges(), "edge"))),
            JobCharts.of(((Recorded) result.stats()).timeline()),
            outcome(result))
        + "</html>\n";
  }
}
