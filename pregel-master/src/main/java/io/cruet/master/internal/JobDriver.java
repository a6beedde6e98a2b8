package io.cruet.master.internal;

import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.Cursor;
import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.changes.Topology;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Recorder;
import io.cruet.protocol.internal.Seat;
import io.cruet.protocol.internal.Stop;
import io.cruet.store.Namespace;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Takes one job to its result, from its submission or from its last commit, by feeding the state
 * machine.
 */
public final class JobDriver {
  /** The activity under which progress is reported. */
  public static final String SUPERSTEP = "Superstep";

  /** A column of a result. */
  public record Heading(String name, ColumnSource.Kind kind) {}

  /**
   * A job that has ended well. Its columns are sealed in its namespace.
   *
   * @param seats those that wrote the result
   * @param changed whether the namespace also holds a changed graph, by whose ids the columns go
   */
  public record Finished(
      List<Seat> seats,
      List<Heading> columns,
      Tally tally,
      boolean changed,
      Map<String, String> explanation,
      List<String> warnings) {
    public String columnRegion(int column) {
      return changed ? ResultColumns.renumbered(column) : Plan.columnRegion(column);
    }
  }

  private final Coordination coordination;
  private final Team team;
  private final Progress progress;
  private final Stop stop;
  private final Recorder recorder;

  /** The team is used only while no worker is. */
  public JobDriver(
      Coordination coordination, Team team, Progress progress, Stop stop, Recorder recorder) {
    this.recorder = recorder;
    this.coordination = coordination;
    this.team = team;
    this.progress = progress;
    this.stop = stop;
  }

  /** Lets go of what a job has needed only while it ran. */
  public static void tidy(Namespace job) {
    job.releaseAll(owner -> owner.startsWith(Plan.RUN_OWNER));
  }

  /**
   * Runs a job in a namespace. It frees nothing at the end, as another master may have to go on
   * from there.
   */
  public Finished run(JobSpec job, StoredGraph graph, Namespace namespace) {
    long start = System.nanoTime();
    long prepared = graph.layouts().buildNanos();
    check(job, graph);
    Members members = coordination.members();
    ProgramInstance hook = new ProgramInstance(job.program());
    Map<String, String> parameters = Arguments.resolve(job, hook.parameters(), graph);
    Topology topology = new Topology(graph);
    Cursor cursor = new Cursor(Groundwork.factsOf(topology));
    List<Heading> columns = headings(hook.attach(parameters, cursor).columns(), job);
    int last = parameters.containsKey(Arguments.ITERATIONS) ? -1 : job.iterations().orElse(-1);
    Optional<Commit> commit = coordination.lastCommit();
    Tactician tactician =
        new Tactician(
            job.layout().tactics(), hook.program(), graph, last >= 0, coordination.recovers());
    Arrangement arrangement =
        new Arrangement(job, graph, tactician.tactics(), members, coordination.recovers(), commit);
    Plan plan =
        new Plan(
            job.program().getName(),
            parameters,
            arrangement.partitions(),
            tactician.tactics(),
            job.limits().mailBytes(),
            job.save(),
            coordination.recovers());
    MasterProgram program =
        new MasterProgram(hook, cursor, last, plan.versioned(), plan.tactics().cutsVertices());
    ResultColumns results = new ResultColumns(namespace, columns, topology);
    try (JobProperties properties =
        new JobProperties(namespace, topology, plan, hook.fields(), columns)) {
      properties.lease();
      Groundwork groundwork = new Groundwork(namespace, topology, cursor, results, properties);
      MasterMachine machine =
          new MasterMachine(program, arrangement.seating(), groundwork, plan.versioned(), recorder);
      long placing = arrangement.placeEdges(namespace, stop);
      if (commit.isPresent()) {
        groundwork.resume(commit.get().directive().step());
        machine.resume(commit.get());
      } else {
        properties.copyInputs();
        coordination.announce(plan);
      }
      program.tally().resume(start, coordination.recoveries());
      machine.meet(members);
      drive(machine, program.tally(), namespace);
      properties.publish(machine.seats());
      results.publish(team, progress);
      program.tally().addPreparation(graph.layouts().buildNanos() - prepared + placing);
      program.tally().readClock();
      return new Finished(
          machine.seats(),
          columns,
          program.tally(),
          topology.isChanged(),
          tactician.explain(program.tally()),
          tactician.warnings(program.tally()));
    }
  }

  private static void check(JobSpec job, StoredGraph graph) {
    Arguments.check(job);
    if (graph.vertexCount() == 0) {
      throw new BadInputException("the graph has no vertices");
    }
  }

  private void drive(MasterMachine machine, Tally tally, Namespace namespace) {
    while (true) {
      stop.check();
      MasterMachine.Action action = machine.nextAction();
      if (action instanceof MasterMachine.Action.Post post) {
        progress.report(SUPERSTEP, tally.supersteps(), 0);
        tally.readClock();
        coordination.post(post.directive(), machine::commit);
      } else if (action instanceof MasterMachine.Action.Fence fence) {
        coordination.fence(fence.worker());
      } else if (action instanceof MasterMachine.Action.Release release) {
        namespace.releaseAll(release::covers);
      } else if (machine.hasEnded()) {
        return;
      } else {
        coordination.await(machine.isStalled(), machine::meet, machine::accept);
      }
    }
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
