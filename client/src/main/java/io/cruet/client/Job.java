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
  /**
   * How broadcasts, such as those of {@code sendToNeighbors}, are delivered. Vertices receive the
   * same messages in every mode. Later releases may add modes.
   */
  public enum Delivery {
    /** The engine chooses between push and pull in each superstep. */
    AUTO,
    /** Senders always deliver. It is slower if most vertices are active, but needs no in-edges. */
    PUSH,
    /** Receivers always collect over their in-edges. */
    PULL
  }

  /**
   * The data structure that holds the edges along which broadcasts travel. Vertices receive the
   * same messages with every layout. Later releases may add layouts.
   */
  public enum Layout {
    /** The layout with the lowest estimated cost, including the time to build it. */
    AUTO,
    /**
     * An array of the edges as they were read, which takes no time to build. It needs {@link
     * io.cruet.graph.ReadOptions#withOneJob}.
     */
    EDGES,
    /** Adjacency lists, in which each vertex's edges are contiguous. */
    ADJACENCY,
    /** Edge blocks that each fit a core's cache, for pulling. It needs a combiner of numbers. */
    GRID
  }

  /**
   * An optimization that can be switched on or off. By default the engine uses each one where it
   * helps. Later releases may add more, or ignore one that they no longer need.
   */
  public enum Technique {
    /**
     * A pull skips vertices that have finished, and stops at the first sender if the program does
     * not read its messages.
     */
    EARLY_EXIT,
    /**
     * Compressed indices record which vertices have edges to pull over, and which senders those
     * edges come from.
     */
    SPARSE_INDEX,
    /** A partition is split among the machine's NUMA nodes. */
    NUMA,
    /**
     * In a monotone program, a vertex delays running while better messages are likely to arrive. It
     * is off by default.
     */
    START_LATE,
    /**
     * A vertex whose messages have stopped changing is given the same ones again, without a pull.
     * It changes results, and is off by default.
     */
    FINISH_EARLY,
    /** Only the broadcasts that have changed go through the store. */
    CHANGES_ONLY,
    /**
     * A monotone program runs many rounds between two barriers, in the order of its {@link
     * io.cruet.api.Priority} if it has one. It is on by default where most edges join nearby ids,
     * and where one partition runs a program with a priority.
     */
    LOCAL_ROUNDS,
    /**
     * With a combiner of numbers, the messages that a partition pushes to itself go straight to its
     * inbox, with or without recovery. In a job with one partition and no recovery, pulled
     * broadcasts bypass the store too.
     */
    SHORTCUT,
    /** The engine's inner loops are JIT-compiled separately for each program. */
    FRESH_LOOPS,
    /** A worker's initial share of the graph is in proportion to its capacity. */
    CAPACITY,
    /** Partition boundaries move to take load off slow workers. It needs recovery. */
    SHIFTING,
    /** An accelerator computes one block while the next is being packed and the last unpacked. */
    PIPELINE,
    /** Edges and values stay in an accelerator's memory, and only changes are transferred. */
    DEVICE_CACHE,
    /** CPU threads share the work with an accelerator, in proportion to their speed. */
    SHARING;

    /** Returns its name on the command line, such as {@code local-rounds}. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * How edges are assigned to partitions. All but {@link #RANGES} are vertex cuts, which can spread
   * the edges of a hub (a high-degree vertex) over partitions. Later releases may add more.
   */
  public enum Partitioner {
    /** Each edge stays with its vertex, in ranges of consecutive ids. */
    RANGES,
    /** Each edge is placed by a hash of both endpoints. */
    RANDOM,
    /** Each edge is placed greedily, on a partition that already has its endpoints if possible. */
    OBLIVIOUS,
    /** Partitions form a grid, and an edge goes where its endpoints' rows and columns meet. */
    GRID,
    /** Each edge is placed by a hash of its target, or of its source if the target is a hub. */
    HYBRID,
    /** Like {@link #HYBRID}, but vertices are placed near their neighbours, not by hash. */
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

  /**
   * Sets a parameter that the program declares, to {@code value.toString()}. A vertex is given by
   * its name.
   */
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
   * superstep with that number, if it has not halted before.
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
   * Sets the number of partitions: ranges of vertices that exchange messages through the store. The
   * default is one for each worker, or a few if the graph is large.
   */
  public Job withPartitions(int partitions) {
    if (partitions < 1 || partitions > JobPlan.MAX_PARTITIONS) {
      throw new BadInputException(
          "partitions must be from 1 to " + JobPlan.MAX_PARTITIONS + ", not " + partitions);
    }
    return with(new JobSpec.Layout(partitions, spec.layout().balance(), spec.layout().strategy()));
  }

  /** Sets the relative cost of a vertex, an in-edge and an out-edge, for balancing partitions. */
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

  /** Requests a layout. If it cannot be used, {@link JobStats#explanation} says why. */
  public Job withLayout(Layout layout) {
    return with(spec.layout().strategy().with(ExecutionStrategy.Layout.valueOf(layout.name())));
  }

  /**
   * Sets how edges are assigned to partitions. A vertex cut allows at most 64 partitions, and needs
   * a combiner of numbers.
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
   * Runs dense supersteps, in which many vertices are active, on OpenCL devices if the program has
   * a {@link VertexProgram#kernel}. The arguments are the sockets of running accelerator daemons.
   * If there are none, a worker uses its own daemon or starts one.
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
   * Uses accelerators, with blocks of about this many edges instead of the size that the cost model
   * chooses.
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
   * Makes the job fail if a partition sends more than this many bytes of messages in one superstep.
   * The default is a sixth of a worker's heap. Numeric messages that are combined do not count.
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
   * Sets whether a job on a cluster survives the loss of a process, as it does by default. Without
   * recovery, the job saves no copies of its state.
   */
  public Job withRecovery(boolean on) {
    return with(new JobSpec.Limits(spec.limits().mailBytes(), spec.limits().timeout(), on));
  }

  /**
   * Adds jars or class folders that the program needs on a cluster. The one that contains the
   * program's own class is always sent.
   */
  public Job withJars(Path... more) {
    return new Job(spec, Stream.concat(jars.stream(), Stream.of(more)).toList());
  }

  /**
   * Saves the result as a property of the graph, replacing any with that name. Columns after the
   * first are saved as {@code NAME.HEADING}, and objects are saved as text. All the columns are
   * published atomically.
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
