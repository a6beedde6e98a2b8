package io.cruet.client;

import io.cruet.api.VertexProgram;
import io.cruet.client.internal.ExceptionTranslator;
import io.cruet.client.internal.session.JobAccess;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.master.internal.balance.BalanceWeights;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.master.internal.plan.JobValidator;
import io.cruet.protocol.internal.AcceleratorConfig;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.JobPlan;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A vertex program and its settings. Each {@code with} method returns a changed copy. */
public final class Job {
  /** How broadcasts travel. The mail that arrives is the same. Later releases may add ways. */
  public enum Delivery {
    /** Chosen anew in each superstep. */
    AUTO,
    /** Always from the senders. It is slower for dense supersteps, but needs no in-edges. */
    PUSH,
    /** Always by the receivers. */
    PULL
  }

  /**
   * The form of the edges that broadcasts travel over. The mail that arrives is the same. Later
   * releases may add forms.
   */
  public enum Layout {
    /** The one that costs least, with its building. */
    AUTO,
    /**
     * The edges as they were read, with no building. It needs {@link
     * io.cruet.graph.ReadOptions#withOneJob}.
     */
    EDGES,
    /** Each vertex's edges side by side. */
    ADJACENCY,
    /** Cells that fit a core's cache, for pulling. It needs a combiner of numbers. */
    GRID
  }

  /**
   * A way to save work. Unless it is told, the engine uses each where it pays. Later releases may
   * add more, or ignore one that they have no use for.
   */
  public enum Technique {
    /**
     * Pulls skip vertices that have finished, and stop at the first sender where mail goes unread.
     */
    EARLY_EXIT,
    /**
     * Compressed indices say which vertices have edges to pull over, and which senders those touch.
     */
    SPARSE_INDEX,
    /** A partition is split among the machine's NUMA nodes. */
    NUMA,
    /**
     * A monotone program's vertex does not run while better mail is likely to come. It is off
     * unless asked for.
     */
    START_LATE,
    /**
     * A vertex whose mail has settled gets the same again, with no pull. It changes results, and is
     * off unless asked for.
     */
    FINISH_EARLY,
    /** Only the broadcasts that have changed go through the store. */
    CHANGES_ONLY,
    /** A monotone program runs many rounds between two barriers. */
    LOCAL_ROUNDS,
    /** Mail that no other process could need bypasses the store. */
    SHORTCUT,
    /** The engine's loops are compiled anew for each program. */
    FRESH_LOOPS,
    /** A worker's first share follows its capacity. */
    CAPACITY,
    /** Boundaries move away from workers that are late. It needs recovery. */
    SHIFTING,
    /** An accelerator computes one block while the next is being packed and the last unpacked. */
    PIPELINE,
    /** Edges and values stay on an accelerator, and only changes cross. */
    DEVICE_CACHE,
    /** The threads work beside an accelerator, in proportion to their speed. */
    SHARING;

    /** Returns its name on the command line, such as {@code local-rounds}. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * Where edges are placed. All but the first are vertex cuts, which share out a hub's edges. Later
   * releases may add more.
   */
  public enum Partitioner {
    /** With their vertices. */
    RANGES,
    /** By a hash of both ends. */
    RANDOM,
    /** Greedily, where their ends are already. */
    OBLIVIOUS,
    /** Where the rows and columns of their ends meet, in a rectangle of parts. */
    GRID,
    /** By a hash of the target or, if that is a hub, of the source. */
    HYBRID,
    /** As {@link #HYBRID}, but with vertices near their neighbours. */
    GINGER;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static final JobAccess ACCESS = new JobAccess(Job::spec, Job::jars);

  private static final int MIN_BLOCK = 1 << 9;
  private static final int MAX_BLOCK = 1 << 24;
  private static final Duration MAX_TIMEOUT = Duration.ofDays(3650);

  private final JobSpec spec;
  private final List<Path> jars;

  private Job(JobSpec spec, List<Path> jars) {
    this.jars = jars;
    this.spec = spec;
  }

  public static Job of(Class<? extends VertexProgram> program) {
    return new Job(
        new JobSpec(
            program,
            Map.of(),
            OptionalInt.empty(),
            JobSpec.Layout.DEFAULT,
            JobSpec.Limits.DEFAULT,
            ""),
        List.of());
  }

  /** Sets a parameter that the program declares, by its text. A vertex is given by its name. */
  public Job withParameter(String name, Object value) {
    Map<String, String> parameters = new TreeMap<>(spec.parameters());
    parameters.put(name, value.toString());
    return new Job(
        new JobSpec(
            spec.program(),
            parameters,
            spec.iterations(),
            spec.layout(),
            spec.limits(),
            spec.save()),
        jars);
  }

  /** Sets the parameter {@code source} to one vertex or, if the program takes that, to several. */
  public Job withSource(String vertex, String... more) {
    return withParameter(
        "source",
        more.length == 0
            ? vertex
            : Stream.concat(Stream.of(vertex), Stream.of(more))
                .map(name -> CellFormatter.appendField(new StringBuilder(), name, ','))
                .collect(Collectors.joining(",")));
  }

  /**
   * Sets the parameter {@code iterations} if the program has one. Any other program stops after the
   * superstep of that number at the latest.
   */
  public Job withIterations(int iterations) {
    if (iterations < 0) {
      throw new BadInputException("iterations must be at least 0, not " + iterations);
    }
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            OptionalInt.of(iterations),
            spec.layout(),
            spec.limits(),
            spec.save()),
        jars);
  }

  /**
   * Splits the vertices into ranges that exchange mail through the store. The default is one for
   * each worker, or a few where the graph is large.
   */
  public Job withPartitions(int partitions) {
    if (partitions < 1 || partitions > JobPlan.MAX_PARTITIONS) {
      throw new BadInputException(
          "partitions must be from 1 to " + JobPlan.MAX_PARTITIONS + ", not " + partitions);
    }
    return with(new JobSpec.Layout(partitions, spec.layout().balance(), spec.layout().strategy()));
  }

  /** Says what a vertex, an in-edge and an out-edge each count for when ranges are made equal. */
  public Job withBalance(double vertex, double inEdge, double outEdge) {
    return with(
        new JobSpec.Layout(
            spec.layout().partitions(),
            new BalanceWeights(vertex, inEdge, outEdge),
            spec.layout().strategy()));
  }

  public Job withDelivery(Delivery delivery) {
    return with(spec.layout().strategy().with(ExecutionStrategy.Delivery.valueOf(delivery.name())));
  }

  /** Asks for a layout. Where it cannot be had, {@link JobStats#explanation} says why. */
  public Job withLayout(Layout layout) {
    return with(spec.layout().strategy().with(ExecutionStrategy.Layout.valueOf(layout.name())));
  }

  /**
   * Places the edges. A vertex cut has a part for each partition, at most 64, and needs a combiner
   * of numbers.
   */
  public Job withPartitioner(Partitioner partitioner) {
    return with(spec.layout().strategy().withPartitioner(partitioner.name()));
  }

  /** Turns a technique off, or on wherever the program allows it. */
  public Job withTechnique(Technique technique, boolean on) {
    return with(
        spec.layout().strategy().with(ExecutionStrategy.Technique.valueOf(technique.name()), on));
  }

  /**
   * Hands dense supersteps to OpenCL devices, if the program has a {@link VertexProgram#kernel}.
   * With no sockets of running daemons, a worker uses its own, or starts one.
   */
  public Job withAccelerators(Path... sockets) {
    AcceleratorConfig old = devices();
    return with(
        new AcceleratorConfig(
            true,
            Stream.of(sockets).map(socket -> socket.toAbsolutePath().toString()).toList(),
            old.bytes(),
            old.blockEdges()));
  }

  /** Uses accelerators, and at most this much of each one's memory. */
  public Job withAcceleratorMemory(long bytes) {
    if (bytes < 1) {
      throw new BadInputException("an accelerator's memory must be at least 1 byte, not " + bytes);
    }
    return with(new AcceleratorConfig(true, devices().sockets(), bytes, devices().blockEdges()));
  }

  /**
   * Uses accelerators, with blocks of about this many edges in place of what the cost model finds.
   */
  public Job withAcceleratorBlock(int edges) {
    if (edges < MIN_BLOCK || edges > MAX_BLOCK) {
      throw new BadInputException(
          "a block must have from " + MIN_BLOCK + " to " + MAX_BLOCK + " edges, not " + edges);
    }
    return with(new AcceleratorConfig(true, devices().sockets(), devices().bytes(), edges));
  }

  private AcceleratorConfig devices() {
    return spec.layout().strategy().devices();
  }

  private Job with(AcceleratorConfig devices) {
    return with(spec.layout().strategy().with(devices));
  }

  private Job with(ExecutionStrategy strategy) {
    return with(new JobSpec.Layout(spec.layout().partitions(), spec.layout().balance(), strategy));
  }

  /**
   * Makes the job fail if a partition sends more than this in one superstep. The default is a sixth
   * of a worker's heap. Numbers that are combined do not count.
   */
  public Job withMailBudget(long bytes) {
    if (bytes < 1) {
      throw new BadInputException("a mail budget must be at least 1 byte, not " + bytes);
    }
    return with(new JobSpec.Limits(bytes, spec.limits().timeout(), spec.limits().recovery()));
  }

  /** Makes the job fail once it has run this long. By default it runs until it ends. */
  public Job withTimeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero() || timeout.compareTo(MAX_TIMEOUT) > 0) {
      throw new BadInputException("a timeout must be more than 0, and at most 10 years");
    }
    return with(new JobSpec.Limits(spec.limits().mailBytes(), timeout, spec.limits().recovery()));
  }

  /**
   * Says whether a job on a cluster survives the loss of a process, as it does by default. If not,
   * it keeps no copies of its state.
   */
  public Job withRecovery(boolean on) {
    return with(new JobSpec.Limits(spec.limits().mailBytes(), spec.limits().timeout(), on));
  }

  /**
   * Names jars or class folders that the program needs on a cluster. The one that holds the program
   * itself travels anyway.
   */
  public Job withJars(Path... more) {
    return new Job(spec, Stream.concat(jars.stream(), Stream.of(more)).toList());
  }

  /**
   * Keeps the result as a property of the graph, in the place of any of that name. Columns after
   * the first become {@code NAME.HEADING}, and objects become text. All appear at once.
   */
  public Job withResultSavedAs(String property) {
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            spec.iterations(),
            spec.layout(),
            spec.limits(),
            PropertyTable.checkName(property)),
        jars);
  }

  private Job with(JobSpec.Layout layout) {
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            spec.iterations(),
            layout,
            spec.limits(),
            spec.save()),
        jars);
  }

  private Job with(JobSpec.Limits limits) {
    return new Job(
        new JobSpec(
            spec.program(),
            spec.parameters(),
            spec.iterations(),
            spec.layout(),
            limits,
            spec.save()),
        jars);
  }

  /** Checks the program and its parameters as far as that can be done with no graph. */
  public void check() {
    ExceptionTranslator.explaining("the job", () -> JobValidator.check(spec));
  }

  public Class<? extends VertexProgram> program() {
    return spec.program();
  }

  List<Path> jars() {
    return jars;
  }

  JobSpec spec() {
    return spec;
  }
}
