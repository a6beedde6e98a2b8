package io.cruet.cli.internal;

import io.cruet.client.Cluster;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.graph.internal.write.OutputFile;
import java.io.IOException;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for a cluster's jobs. */
final class JobCommands {
  private JobCommands() {}

  @Command(
      name = "jobs",
      description = "List a cluster's jobs: those under way, and those that are kept.")
  static final class Jobs extends ClusterAction {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    Jobs(Terminal terminal) {
      super(terminal);
    }

    @Override
    void run(Cluster cluster) throws IOException {
      Listing listing =
          new Listing(
              "jobs", "id", "state", "program", "graph", "supersteps", "waitingFor", "failure");
      for (JobStatus job : cluster.jobs()) {
        String program =
            Stream.of(Catalogue.values())
                .filter(entry -> entry.program.getName().equals(job.program()))
                .map(Catalogue::toString)
                .findFirst()
                .orElse(job.program());
        listing.add(
            job.id(),
            job.state().name().toLowerCase(Locale.ROOT),
            program,
            job.graph(),
            job.supersteps(),
            job.waitingFor().orElse(""),
            job.failure().orElse(""));
      }
      listing.print(terminal, json);
    }
  }

  @Command(
      name = "result",
      description = "Wait for a detached job, and write its result as run would.",
      sortOptions = false)
  static final class Fetch extends ClusterAction {
    @Parameters(paramLabel = "ID")
    String id = "";

    @Mixin OutputOptions outputs = new OutputOptions();

    Fetch(Terminal terminal) {
      super(terminal);
    }

    @Override
    void run(Cluster cluster) throws IOException {
      outputs.check(OutputFile::check);
      Result result = cluster.await(id);
      RunFigures figures = new RunFigures();
      figures.loaded(result.graph().info());
      figures.ran(result.stats());
      outputs.write("job " + id, result, figures, terminal);
    }
  }

  @Command(
      name = "cancel",
      description = "Stop a job or, if it has ended, remove it and its result.")
  static final class Cancel extends ClusterAction {
    @Parameters(paramLabel = "ID")
    String id = "";

    Cancel(Terminal terminal) {
      super(terminal);
    }

    @Override
    void run(Cluster cluster) {
      if (cluster.job(id).filter(job -> !job.state().isUnderWay()).isPresent()) {
        cluster.remove(id);
      } else {
        cluster.cancel(id);
      }
    }
  }
}
