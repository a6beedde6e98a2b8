package io.cruet.master.internal;

import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.Cursor;
import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.changes.Topology;
import io.cruet.graph.internal.layout.GraphHeader;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Coordination;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Stop;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes one job from its submission to its result, by feeding the state machine. */
public final class JobDriver {
  /** A column of a result. */
  public record Heading(String name, ColumnSource.Kind kind) {}

  /**
   * A job that has ended well. Its columns are sealed in its namespace, as the plan names them.
   *
   * @param changed whether the namespace also holds a changed graph, by whose ids the columns go
   */
  public record Finished(Plan plan, List<Heading> columns, Tally tally, boolean changed) {}

  private final Coordination coordination;
  private final Team team;
  private final Progress progress;
  private final Stop stop;

  /** The team is used only while no worker is. */
  public JobDriver(Coordination coordination, Team team, Progress progress, Stop stop) {
    this.coordination = coordination;
    this.team = team;
    this.progress = progress;
    this.stop = stop;
  }

  /** Runs a job in a namespace. If it fails or is stopped, nothing is left there. */
  public Finished run(JobSpec job, StoredGraph graph, Namespace namespace) {
    long start = System.nanoTime();
    long prepared = graph.prepareNanos();
    Arguments.check(job);
    if (graph.vertexCount() == 0) {
      throw new BadInputException("the graph has no vertices");
    }
    ProgramInstance hook = new ProgramInstance(job.program());
    Plan plan = plan(job, Arguments.resolve(job, hook.parameters(), graph), graph, namespace);
    Topology topology = new Topology(graph);
    Cursor cursor = new Cursor(facts(topology));
    List<Heading> columns = headings(hook.attach(plan.parameters(), cursor).columns(), job);
    int last =
        plan.parameters().containsKey(Arguments.ITERATIONS) ? -1 : job.iterations().orElse(-1);
    MasterMachine machine = new MasterMachine(plan, coordination.workers(), hook, cursor, last);
    try (ResultColumns results = new ResultColumns(namespace, columns, topology);
        JobProperties properties =
            new JobProperties(namespace, topology, plan, hook.fields(), columns)) {
      properties.start();
      drive(
          machine,
          () -> {
            if (applyChanges(machine.rows(), namespace, topology)) {
              cursor.setGraph(facts(topology));
            }
            if (machine.isDueToPublish()) {
              results.allocate();
              properties.allocateOutputs();
            }
          });
      properties.publish();
      results.publish(team, progress);
      machine.tally().addPreparation(graph.prepareNanos() - prepared);
      machine.tally().setTotalNanos(System.nanoTime() - start);
      return new Finished(plan, columns, machine.tally(), topology.isChanged());
    } catch (RuntimeException | Error e) {
      namespace.release(Plan.RESULT_OWNER);
      namespace.release(GraphHeader.OWNER);
      throw e;
    } finally {
      namespace.release(Plan.RUN_OWNER);
    }
  }

  private void drive(MasterMachine machine, Runnable afterCommit) {
    while (machine.state() != MasterMachine.State.ENDED) {
      try {
        if (machine.failure().isEmpty()) {
          stop.check();
          progress.report("Superstep", machine.tally().supersteps(), 0);
          afterCommit.run();
        }
      } catch (RuntimeException e) {
        machine.abort(e); // The workers must still be told.
      }
      machine.failure().ifPresent(stop::request);
      coordination.exchange(machine.issue(), machine::accept);
    }
    if (machine.failure().isPresent()) {
      throw stop.reason().orElse(machine.failure().get());
    }
  }

  private static boolean applyChanges(List<Row> rows, Namespace namespace, Topology topology) {
    List<long[]> logs = new ArrayList<>();
    for (Row row : rows) {
      if (row.changes().length() > 0) {
        try (Region<long[]> region = namespace.open(row.region(), ElementType.LONG)) {
          long[] log = new long[row.changes().length()];
          region.map().read(row.changes().start(), log, 0, log.length);
          logs.add(log);
        }
      }
    }
    topology.apply(logs);
    return !logs.isEmpty();
  }

  private static Cursor.GraphFacts facts(Topology graph) {
    return new Cursor.GraphFacts(
        graph.vertices(),
        graph.edges(),
        graph.stored().header().directed(),
        graph.minWeight(),
        graph::idOf,
        graph::nameOf);
  }

  /** Gives each worker a run of neighbouring ranges. */
  private Plan plan(
      JobSpec job, Map<String, String> parameters, StoredGraph graph, Namespace namespace) {
    List<String> workers = coordination.workers();
    int partitions = job.layout().partitions() == 0 ? workers.size() : job.layout().partitions();
    List<String> owners =
        IntStream.range(0, partitions)
            .mapToObj(i -> workers.get(i * workers.size() / partitions))
            .toList();
    return new Plan(
        namespace.name(),
        graph.name(),
        job.program().getName(),
        parameters,
        Partitioner.cut(graph, partitions, job.layout().balance()),
        owners,
        job.layout().delivery(),
        job.limits().mailBytes(),
        job.save());
  }

  private static List<Heading> headings(List<ColumnSource> columns, JobSpec job) {
    List<String> names =
        Stream.concat(Stream.of("vertex"), columns.stream().map(ColumnSource::name)).toList();
    if (columns.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw new ProgramFailure(
          job.program().getSimpleName()
              + " must have at least one column, and no two headings alike, but has "
              + names);
    }
    return columns.stream().map(column -> new Heading(column.name(), column.kind())).toList();
  }
}
