package io.cruet.master.internal;

import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.Cursor;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.GraphHeader;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.protocol.internal.Coordination;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes one job from its submission to its result, by feeding the state machine. */
public final class JobDriver {
  /**
   * A job that has ended well. Its columns are sealed in its namespace, as the plan names them.
   *
   * @param columns good for their names and kinds alone
   */
  public record Finished(Plan plan, List<ColumnSource> columns, Tally tally) {}

  private final Coordination coordination;
  private final Progress progress;

  public JobDriver(Coordination coordination, Progress progress) {
    this.coordination = coordination;
    this.progress = progress;
  }

  /**
   * Runs a job in a namespace. If it fails, or the thread is interrupted, nothing is left there.
   */
  public Finished run(JobSpec job, StoredGraph graph, Namespace namespace) {
    Arguments.check(job);
    ProgramInstance hook = new ProgramInstance(job.program());
    Plan plan = plan(job, Arguments.resolve(job, hook.parameters(), graph), graph, namespace);
    GraphHeader header = graph.header();
    Cursor cursor =
        new Cursor(new Cursor.GraphFacts(header.vertices(), header.edges(), header.directed()));
    List<ColumnSource> columns = checked(hook.attach(plan.parameters(), cursor).columns(), job);
    int last =
        plan.parameters().containsKey(Arguments.ITERATIONS) ? -1 : job.iterations().orElse(-1);
    MasterMachine machine = new MasterMachine(plan, coordination.workers(), hook, cursor, last);
    try (RegionGroup results = new RegionGroup(namespace, Plan.RESULT_OWNER)) {
      List<Region<long[]>> regions =
          IntStream.range(0, columns.size())
              .mapToObj(
                  i -> results.allocate(Plan.columnRegion(i), ElementType.LONG, header.vertices()))
              .toList();
      drive(machine);
      regions.forEach(Region::seal);
      results.keep();
      return new Finished(plan, columns, machine.tally());
    } catch (RuntimeException | Error e) {
      namespace.release(Plan.RESULT_OWNER);
      throw e;
    } finally {
      namespace.release(Plan.RUN_OWNER);
    }
  }

  private void drive(MasterMachine machine) {
    while (machine.state() != MasterMachine.State.ENDED) {
      if (Thread.currentThread().isInterrupted()) {
        machine.abort(new CancellationException("the job was interrupted"));
      }
      progress.report("Superstep", machine.tally().supersteps(), 0);
      coordination.exchange(machine.issue(), machine::accept);
    }
    if (machine.failure().isPresent()) {
      throw machine.failure().get();
    }
  }

  /** Gives each worker a run of neighbouring ranges. */
  private Plan plan(
      JobSpec job, Map<String, String> parameters, StoredGraph graph, Namespace namespace) {
    List<String> workers = coordination.workers();
    List<String> owners =
        IntStream.range(0, job.partitions())
            .mapToObj(i -> workers.get(i * workers.size() / job.partitions()))
            .toList();
    return new Plan(
        namespace.name(),
        graph.name(),
        job.program().getName(),
        parameters,
        Partitioner.cut(graph, job.partitions(), job.balance()),
        owners,
        job.delivery());
  }

  private static List<ColumnSource> checked(List<ColumnSource> columns, JobSpec job) {
    List<String> names =
        Stream.concat(Stream.of("vertex"), columns.stream().map(ColumnSource::name)).toList();
    if (columns.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw new ProgramFailure(
          job.program().getSimpleName()
              + " must have at least one column, and no two headings alike, but has "
              + names);
    }
    return columns;
  }
}
