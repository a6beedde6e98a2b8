package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.agent.DeviceMemory.Scratch;
import io.cruet.accelerator.internal.wire.CommandBatch;
import io.cruet.accelerator.internal.wire.DeviceOp;
import io.cruet.api.internal.KernelSpec;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.worker.internal.compute.DenseStep;
import io.cruet.worker.internal.route.BroadcastSnapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** One job's use of one device. */
final class DeviceJob {
  /** No slot is larger. A group of hubs that would need more is left to the threads. */
  private static final long MAX_SLOT_BYTES = 1 << 28;

  private static final int MAX_BOARD_PIECE = 1 << 18;

  final DaemonConnection connection;
  final StoredGraph graph;
  final KernelTemplate template;
  final boolean caching;

  private final int inFlight;
  private final long budget;

  /** The broadcasts that are on the device's board. */
  private Map<Direction, BroadcastSnapshot> board = Map.of();

  /** The largest block that there is room for. */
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
    return board.values().stream().allMatch(snapshot -> snapshot.full);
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
            case BOARD -> 8 * places;
            case SENT -> places / 8;
            case STAGED -> BroadcastUpload.PAIR_BYTES / 2 * Math.max(padded, boardPiece());
            case MASKS -> padded / 4;
            case FACTS -> 8L * (KernelTemplate.STEP_FACTS + KernelSpec.MAX_MEMBERS);
            case MAIL, SAID -> 8 * padded;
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

  private int boardPiece() {
    return (int)
        Math.max(
            64,
            Math.min(
                MAX_BOARD_PIECE,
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
            9L * boardPiece())
        + (1 << 10);
  }

  /**
   * Returns the largest size of block, up to a limit, of which the device could hold two; or 0 if
   * there is none.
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
   * Gets ready for as many of a cut's blocks as there is room for, and puts the superstep's
   * broadcasts on the device. Returns the bytes moved.
   */
  long prepare(List<EdgeBlock> cut, Map<Direction, BroadcastSnapshot> snapshot, long[] facts)
      throws IOException {
    List<Direction> directions = cut.get(0).directions;
    rows = cut.stream().mapToLong(EdgeBlock::rows).max().orElseThrow();
    edges =
        cut.stream()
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
    if (fresh || !snapshot.equals(board)) {
      snapshot.forEach(
          (direction, broadcasts) -> {
            for (int from = 0;
                from < graph.vertexCount();
                from += Math.min(boardPiece(), graph.vertexCount() - from)) {
              tasks.add(
                  new BroadcastUpload(
                      connection.memory,
                      broadcasts,
                      BroadcastUpload.startOf(direction, graph),
                      from,
                      from + Math.min(boardPiece(), graph.vertexCount() - from),
                      caching));
            }
          });
    }
    board = snapshot;
    return connection.run(tasks, inFlight);
  }

  boolean fits(EdgeBlock block) {
    return block.edges <= edges;
  }

  /**
   * Puts blocks in the order in which to run them. It turns round each time, so that a device which
   * cannot hold all starts with those that it has.
   */
  List<EdgeBlock> inTurn(List<EdgeBlock> blocks) {
    backwards = !backwards;
    List<EdgeBlock> ordered = new ArrayList<>(blocks);
    if (backwards) {
      Collections.reverse(ordered);
    }
    return ordered;
  }

  /** Returns the bytes that the runs' scripts moved. */
  long run(List<BlockExecution> runs) throws IOException {
    return connection.run(runs, inFlight);
  }

  /**
   * Times a block as it would run in most supersteps, and leaves no trace of it. The first run pays
   * for the driver's own compiling.
   */
  CostModel.Sample time(EdgeBlock block, DenseStep step, boolean streams) throws IOException {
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

  /** Returns whether it must be sent the edges again in each superstep. */
  boolean streams(EdgeBlock whole) {
    return !caching || EdgeUpload.bytesOf(whole.rows(), whole.edges, template) > budget;
  }
}
