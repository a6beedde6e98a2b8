package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;

import io.cruet.client.JobStats;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.internal.TimelineSource;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.internal.io.output.CellFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Renders the list of jobs, the page of a single job, and a job's standalone HTML report. */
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
        PageComponents.card(
            "Start a job",
            graphs.isEmpty() ? PageComponents.empty(GraphPages.NO_GRAPHS) : form(programs, graphs)),
        PageComponents.live(
            "jobs",
            PageComponents.card(
                jobs.size() == MAX_LISTED ? "The newest " + MAX_LISTED : "Under way and kept",
                jobs.isEmpty()
                    ? PageComponents.empty("There are no jobs yet. Start one above.")
                    : PageComponents.table(
                        List.of("Job", "Program", "Graph", "State", "Supersteps", ""),
                        IntStream.range(0, jobs.size())
                            .mapToObj(i -> jobs.get(jobs.size() - 1 - i))
                            .map(
                                job ->
                                    List.of(
                                        tag(
                                            "a",
                                            PageComponents.linkTo("jobs", job.id(), ""),
                                            "Job " + job.id()),
                                        programNames.apply(job.program()),
                                        job.graph(),
                                        state(job),
                                        NumberFormats.whole(job.supersteps()),
                                        ending(job)))))));
  }

  private static Html form(Collection<String> programs, List<String> graphs) {
    return tag(
        "form",
        attribute("id", "start"),
        PageComponents.choice("Program", "program", programs, ""),
        PageComponents.choice("Graph", "graph", graphs, ""),
        PageComponents.field("Source", "source", attribute("placeholder", "for searches")),
        PageComponents.field(
            "Iterations", "iterations", attribute("type", "number"), attribute("min", 0)),
        PageComponents.field(
            "Parameters",
            "parameters",
            attribute("placeholder", "damping=0.9"),
            attribute("pattern", "\\s*([^\\s=]+=\\S*\\s*)*"),
            attribute("title", "KEY=VALUE, with spaces between several")),
        PageComponents.field("Save as property", "save"),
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

  /** Renders a job's current state, with its {@link #outcome} if it has a result. */
  public static Html one(JobStatus job, String program, Optional<Html> outcome) {
    return PageComponents.live(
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
        job.failure()
            .filter(reason -> job.state() == JobStatus.State.FAILED)
            .map(PageComponents::problem),
        JobCharts.of(((TimelineSource) job).timeline()),
        outcome);
  }

  /** Renders the top rows of a result, and the explanation of how the engine ran the job. */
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
            : PageComponents.problem("The job stopped at a cap, and has not converged."),
        stats.warnings().stream().map(PageComponents::problem),
        tag(
            "div.pair",
            PageComponents.card(
                top.isEmpty() ? "First rows" : "Highest " + result.columns().get(0),
                PageComponents.table(
                    Stream.concat(Stream.of("vertex"), result.columns().stream()).toList(),
                    (top.isEmpty() ? first : top)
                        .stream().map(row -> cellsOf(row, result.columns())))),
            PageComponents.card(
                "How it was run",
                tag(
                    "dl",
                    stats.figures().entrySet().stream()
                        .map(
                            figure ->
                                Html.of(
                                    tag("dt", figure.getKey()),
                                    tag("dd", CellFormatter.brief(figure.getValue())))),
                    stats.explanation().entrySet().stream()
                        .map(
                            line ->
                                Html.of(tag("dt", line.getKey()), tag("dd", line.getValue())))))));
  }

  public static Html noOutcome(String reason) {
    return PageComponents.problem(reason);
  }

  private static List<String> cellsOf(Result.Row row, List<String> columns) {
    return Stream.concat(
            Stream.of(row.name()),
            columns.stream().map(column -> CellFormatter.brief(row.value(column))))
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
        + StaticAsset.STYLE.text()
        + "</style>"
        + tag(
            "main",
            tag(
                "h1",
                title,
                tag(
                    "small",
                    " · "
                        + NumberFormats.whole(graph.vertices())
                        + " vertices, "
                        + NumberFormats.count(graph.edges(), "edge"))),
            JobCharts.of(((TimelineSource) result.stats()).timeline()),
            outcome(result))
        + "</html>\n";
  }
}
