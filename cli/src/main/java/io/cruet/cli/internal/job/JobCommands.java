package io.cruet.cli.internal.job;

import io.cruet.cli.internal.console.ClusterSubcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.client.Cluster;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.graph.internal.io.output.AtomicFile;
import java.io.IOException;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that list a cluster's jobs, fetch their results and cancel them. */
public final class JobCommands {
  private JobCommands() {}

  /**
   * The {@code cruet jobs} command: list a cluster's jobs: those under way, and those that are
   * kept.
   */
  @Command(
      name = "jobs",
      description = "List a cluster's jobs: those under way, and those that are kept.")
  public static final class Jobs extends ClusterSubcommand {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    public Jobs(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run(Cluster cluster) throws IOException {
      TableOutput table =
          new TableOutput(
              "jobs", "id", "state", "program", "graph", "supersteps", "waitingFor", "failure");
      for (JobStatus job : cluster.jobs()) {
        String program =
            Stream.of(BuiltInPrograms.values())
                .filter(entry -> entry.program.getName().equals(job.program()))
                .map(BuiltInPrograms::toString)
                .findFirst()
                .orElse(job.program());
        table.add(
            job.id(),
            job.state().name().toLowerCase(Locale.ROOT),
            program,
            job.graph(),
            job.supersteps(),
            job.waitingFor().orElse(""),
            job.failure().orElse(""));
      }
      table.print(terminal, json);
    }
  }

  /**
   * The {@code cruet result} command: wait for a detached job, and write its result as run would.
   */
  @Command(
      name = "result",
      description = "Wait for a detached job, and write its result as run would.",
      sortOptions = false)
  public static final class Fetch extends ClusterSubcommand {
    @Parameters(paramLabel = "ID")
    String id = "";

    @Mixin OutputOptions outputs = new OutputOptions();

    public Fetch(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run(Cluster cluster) throws IOException {
      outputs.check(AtomicFile::check);
      Result result = cluster.await(id);
      RunStats figures = new RunStats();
      figures.loaded(result.graph().info());
      figures.ran(result.stats());
      outputs.write("job " + id, result, figures, terminal);
    }
  }

  /** The {@code cruet cancel} command: stop a job or, if it has ended, remove it and its result. */
  @Command(
      name = "cancel",
      description = "Stop a job or, if it has ended, remove it and its result.")
  public static final class Cancel extends ClusterSubcommand {
    @Parameters(paramLabel = "ID")
    String id = "";

    public Cancel(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run(Cluster cluster) {
      if (cluster.job(id).filter(job -> !job.state().isUnderWay()).isPresent()) {
        cluster.remove(id);
      } else {
        cluster.cancel(id);
      }
    }
  }
}
