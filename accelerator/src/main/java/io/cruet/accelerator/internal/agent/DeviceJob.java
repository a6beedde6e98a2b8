package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.agent.DeviceMemory.Scratch;
import io.cruet.accelerator.internal.wire.CommandBatch;
import io.cruet.accelerator.internal.wire.DeviceOp;
import io.cruet.api.internal.KernelSpec;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.worker.internal.compute.AcceleratorStep;
import io.cruet.worker.internal.pull.BroadcastSnapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/**
 * One job's state on one device. It sizes the device's buffers, sends each superstep's broadcasts,
 * and runs blocks.
 */
final class DeviceJob {
  /**
   * The limit on a transfer buffer. A block whose high-degree vertices would need more runs on the
   * CPU.
   */
  private static final long MAX_SLOT_BYTES = 1 << 28;

  private static final int MAX_BROADCASTS_PER_UPLOAD = 1 << 18;

  final DaemonConnection connection;
  final StoredGraph graph;
  final KernelTemplate template;
  final boolean caching;

  private final int inFlight;
  private final long budget;

  /** The broadcasts that the device's table holds now. */
  private Map<Direction, BroadcastSnapshot> sentBroadcasts = Map.of();

  /** The most vertices and edges that a block may have to fit in the current buffers. */
  private long rows;

  private long edges;

  /** Whether the last run went from the last block to the first. */
  private boolean backwards = true;

  DeviceJob(
      DaemonConnection connection,
      StoredGraph graph,
      KernelTemplate template,
      ExecutionStrategy strategy) {
    this.connection = connection;
    this.graph = graph;
    this.template = template;
    this.caching = strategy.allows(ExecutionStrategy.Technique.DEVICE_CACHE);
    this.inFlight = strategy.allows(ExecutionStrategy.Technique.PIPELINE) ? DeviceOp.SLOTS : 1;
    this.budget =
        Math.min(
            connection.grantedBytes,
            strategy.devices().bytes() > 0 ? strategy.devices().bytes() : Long.MAX_VALUE);
  }

  boolean isFull() {
    return sentBroadcasts.values().stream().allMatch(snapshot -> snapshot.full);
  }

  private Map<Scratch, Long> scratchFor(long mostRows, long mostEdges, List<Direction> directions) {
    long places =
        (directions.contains(Direction.IN) ? 2L : 1L) * ((graph.vertexCount() + 63) & -64);
    long padded = (mostRows + 63) & -64;
    long voting = template.kernel.votes() ? mostEdges : 0;
    Map<Scratch, Long> sizes = new EnumMap<>(Scratch.class);
    for (Scratch kind : Scratch.values()) {
      sizes.put(
          kind,
          switch (kind) {
            case BROADCASTS -> 8 * places;
            case SENT -> places / 8;
            case STAGED -> BroadcastUpload.PAIR_BYTES / 2 * Math.max(padded, broadcastsPerUpload());
            case MASKS -> padded / 4;
            case FACTS -> 8L * (KernelTemplate.STEP_FACTS + KernelSpec.MAX_MEMBERS);
            case MAIL, OUTGOING -> 8 * padded;
            case REACHED, FLAGS -> padded;
            case TOTALS -> 8 * padded * template.kernel.outputs().size();
            case HEADS -> padded / 8 * template.headWords();
            case RESULTS -> 8 * padded * template.resultWords();
            case COUNTER, PROGRESS -> 8L;
            case BALLOTS, TABLE -> 8 * voting;
            case VOTES -> 4 * voting;
          });
    }
    return sizes;
  }

  private int broadcastsPerUpload() {
    return (int)
        Math.max(
            64,
            Math.min(
                MAX_BROADCASTS_PER_UPLOAD,
                Long.highestOneBit(Math.min(budget / 256, 2L * graph.vertexCount()))));
  }

  /** Returns whether the device has room to run any block up to a size. */
  private boolean holds(long mostRows, long mostEdges, List<Direction> directions) {
    LongSummaryStatistics scratch =
        scratchFor(mostRows, mostEdges, directions).values().stream()
            .mapToLong(size -> size)
            .summaryStatistics();
    long block = EdgeUpload.bytesOf(mostRows, mostEdges, template);
    return scratch.getSum() + block <= budget
        && Math.max(scratch.getMax(), block) <= connection.largestBuffer
        && slotBytes(mostRows, mostEdges) <= MAX_SLOT_BYTES;
  }

  private long slotBytes(long mostRows, long mostEdges) {
    return Math.max(
            EdgeUpload.bytesOf(mostRows, mostEdges, template)
                + (mostRows + 64) * (17 + template.headWords()),
            9L * broadcastsPerUpload())
        + (1 << 10);
  }

  /**
   * Returns the largest block size, up to a limit, at which the device could hold two blocks; or 0
   * if there is none.
   */
  long largestSize(long limit, List<Direction> directions) {
    long size = limit;
    while (size >= 64 * EdgeBlock.VERTEX_WEIGHT
        && !holds(2 * size / EdgeBlock.VERTEX_WEIGHT, 2 * size, directions)) {
      size /= 2;
    }
    return size >= 64 * EdgeBlock.VERTEX_WEIGHT ? size : 0;
  }

  /**
   * Sizes the buffers for as many of the blocks as can fit, and sends the superstep's broadcasts to
   * the device. Returns the bytes transferred.
   */
  long prepare(List<EdgeBlock> blocks, Map<Direction, BroadcastSnapshot> snapshot, long[] facts)
      throws IOException {
    List<Direction> directions = blocks.get(0).directions;
    rows = blocks.stream().mapToLong(EdgeBlock::rows).max().orElseThrow();
    edges =
        blocks.stream()
            .mapToLong(block -> block.edges)
            .boxed()
            .sorted(Comparator.reverseOrder())
            .filter(most -> holds(rows, most, directions))
            .findFirst()
            .orElse(-1L);
    if (edges < 0) {
      return 0;
    }
    connection.reserve((int) slotBytes(rows, edges));
    CommandBatch first = new CommandBatch();
    boolean fresh = connection.memory.arrange(scratchFor(rows, edges, directions), budget, first);
    List<DaemonConnection.Task> tasks = new ArrayList<>();
    tasks.add(
        buffer -> {
          buffer.send(
              first,
              connection.memory.get(Scratch.FACTS),
              0,
              out -> TransferBuffer.putLongs(out, facts, 0, facts.length));
          return first;
        });
    if (fresh || !snapshot.equals(sentBroadcasts)) {
      snapshot.forEach(
          (direction, broadcasts) -> {
            for (int from = 0;
                from < graph.vertexCount();
                from += Math.min(broadcastsPerUpload(), graph.vertexCount() - from)) {
              tasks.add(
                  new BroadcastUpload(
                      connection.memory,
                      broadcasts,
                      BroadcastUpload.startOf(direction, graph),
                      from,
                      from + Math.min(broadcastsPerUpload(), graph.vertexCount() - from),
                      caching));
            }
          });
    }
    sentBroadcasts = snapshot;
    return connection.run(tasks, inFlight);
  }

  boolean fits(EdgeBlock block) {
    return block.edges <= edges;
  }

  /**
   * Returns the blocks in the order in which to run them. The order is reversed on each call, so
   * that a device which cannot hold all blocks starts with those that are still cached.
   */
  List<EdgeBlock> inRunOrder(List<EdgeBlock> blocks) {
    backwards = !backwards;
    List<EdgeBlock> ordered = new ArrayList<>(blocks);
    if (backwards) {
      Collections.reverse(ordered);
    }
    return ordered;
  }

  /** Runs blocks through the pipeline, and returns the bytes that their commands transferred. */
  long run(List<BlockExecution> runs) throws IOException {
    return connection.run(runs, inFlight);
  }

  /**
   * Times a block as it would run in a typical superstep, discards the results, and evicts the
   * block. The first run is ignored, as it includes the driver's just-in-time compilation.
   */
  CostModel.Sample time(EdgeBlock block, AcceleratorStep step, boolean streams) throws IOException {
    CostModel.Sample best = new CostModel.Sample(block.weight(), 0, Long.MAX_VALUE, 0);
    for (int trial = 0; trial < 4; trial++) {
      BlockExecution run = new BlockExecution(this, step, block, true);
      long start = System.nanoTime();
      connection.run(List.of(run), 1);
      long compute = System.nanoTime() - start - run.downloadNanos - run.uploadNanos;
      if (trial > 0 && compute < best.compute()) {
        best = new CostModel.Sample(block.weight(), run.downloadNanos, compute, run.uploadNanos);
      }
      if (streams || trial == 3) {
        CommandBatch drop = new CommandBatch();
        connection.memory.drop(block, drop);
        connection.call(drop);
      }
    }
    return best;
  }

  /**
   * Returns whether the edges must be sent again in each superstep, because caching is off or the
   * graph does not fit.
   */
  boolean streams(EdgeBlock whole) {
    return !caching || EdgeUpload.bytesOf(whole.rows(), whole.edges, template) > budget;
  }
}
