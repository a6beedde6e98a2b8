package io.cruet.accelerator.internal.agent;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.Accelerators;
import io.cruet.worker.internal.compute.AcceleratorStep;
import io.cruet.worker.internal.pull.BroadcastSnapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Divides a job's dense supersteps among the devices and the worker's threads, in proportion to
 * their measured speeds.
 */
final class WorkSplitter implements Accelerators.Offload {
  private static final long MAX_BLOCK = 1 << 23;

  /** A graph of at most this weight is too small to be worth timing or dividing further. */
  private static final long SMALL = 1 << 14;

  /**
   * The number of blocks to aim for at least, so that the shares can be adjusted to the measured
   * speeds.
   */
  private static final int MIN_BLOCKS = 16;

  private record BlockingKey(
      String source, List<Direction> directions, long largest, int asked, boolean caching) {}

  private record DeviceRun(long bytes, long nanos) {}

  private final StoredGraph graph;
  private final KernelTemplate template;
  private final String source;
  private final ExecutionStrategy strategy;
  private final List<DeviceJob> devices;

  /**
   * The divisions into blocks that jobs on this graph have made. Devices may still have those
   * blocks cached.
   */
  private final Map<Object, EdgeBlocks> blockings;

  /** Each device's share of the work, followed by the share of the CPU threads. */
  private double[] shares = {};

  WorkSplitter(
      StoredGraph graph,
      KernelTemplate template,
      ExecutionStrategy strategy,
      List<DeviceJob> devices,
      Map<Object, EdgeBlocks> blockings) {
    this.graph = graph;
    this.template = template;
    this.source = template.source();
    this.strategy = strategy;
    this.devices = new ArrayList<>(devices);
    this.blockings = blockings;
    shareEvenly();
  }

  private void shareEvenly() {
    shares = new double[devices.size() + 1];
    Arrays.fill(shares, 1);
    shares[devices.size()] = strategy.allows(ExecutionStrategy.Technique.SHARING) ? 1 : 0;
  }

  @Override
  public void run(AcceleratorStep step) {
    Map<Direction, BroadcastSnapshot> snapshot = new EnumMap<>(Direction.class);
    Stream.of(Direction.values())
        .forEach(
            direction ->
                step.posted(direction)
                    .ifPresent(broadcasts -> snapshot.put(direction, broadcasts)));
    long[] facts =
        LongStream.concat(
                LongStream.of(
                    step.step().number(),
                    step.step().phase(),
                    step.step().level(),
                    graph.vertexCount()),
                template.kernel.inputs().stream()
                    .mapToLong(input -> Double.doubleToRawLongBits(input.value().getAsDouble())))
            .toArray();
    if (!devices.isEmpty()) {
      blockingFor(step, snapshot, facts)
          .ifPresent(blocking -> divide(blocking, step, snapshot, facts));
    }
    step.runOnThreads(0, Integer.MAX_VALUE);
  }

  private Optional<EdgeBlocks> blockingFor(
      AcceleratorStep step, Map<Direction, BroadcastSnapshot> snapshot, long[] facts) {
    List<Direction> directions = List.copyOf(snapshot.keySet());
    EdgeBlock whole = new EdgeBlock(graph, directions, 0, graph.vertexCount());
    int asked = strategy.devices().blockEdges();
    long limit =
        asked > 0
            ? asked
            : Long.highestOneBit(Math.min(MAX_BLOCK, Math.max(SMALL, whole.weight() / MIN_BLOCKS)));
    long largest =
        devices.stream()
            .mapToLong(device -> device.largestSize(limit, directions))
            .min()
            .orElseThrow();
    if (largest == 0) {
      step.counters()
          .warn(
              "an accelerator's memory cannot hold a word for each vertex and a block of edges, so"
                  + " the job runs on the CPU");
      devices.clear();
      return Optional.empty();
    }
    DeviceJob first = devices.get(0);
    BlockingKey key = new BlockingKey(source, directions, largest, asked, first.caching);
    try {
      if (!blockings.containsKey(key)) {
        long size =
            asked > 0 || largest <= SMALL
                ? largest
                : fit(first, whole, largest, step, snapshot, facts)
                    .map(model -> model.bestSize(whole.weight(), largest))
                    .orElse(largest);
        blockings.put(
            key, EdgeBlocks.of(graph, directions, Math.max(size, Math.min(largest, SMALL))));
      }
      return Optional.ofNullable(blockings.get(key));
    } catch (IOException e) {
      dropDevice(first, e, step);
      return Optional.empty();
    }
  }

  /** Times a small and a large block from the middle of the work. */
  private static Optional<CostModel> fit(
      DeviceJob device,
      EdgeBlock whole,
      long largest,
      AcceleratorStep step,
      Map<Direction, BroadcastSnapshot> snapshot,
      long[] facts)
      throws IOException {
    List<EdgeBlock> own =
        EdgeBlocks.of(device.graph, whole.directions, Math.min(largest, 1 << 20))
            .overlapping(step.span());
    EdgeBlock large = own.get(own.size() / 2);
    EdgeBlock small = EdgeBlock.from(device.graph, whole.directions, large.first, 0);
    device.prepare(List.of(large), snapshot, facts);
    if (!device.fits(large) || small.weight() * 4 > large.weight()) {
      return Optional.empty();
    }
    CostModel.Sample slower = device.time(large, step, device.streams(whole));
    return Optional.of(CostModel.fit(device.time(small, step, device.streams(whole)), slower));
  }

  private void divide(
      EdgeBlocks blocking,
      AcceleratorStep step,
      Map<Direction, BroadcastSnapshot> snapshot,
      long[] facts) {
    List<List<EdgeBlock>> parts = split(blocking.overlapping(step.span()));
    List<DeviceJob> working = List.copyOf(devices);
    List<List<BlockExecution>> runs = new ArrayList<>();
    List<CompletableFuture<DeviceRun>> deviceRuns = new ArrayList<>();
    for (int i = 0; i < working.size(); i++) {
      DeviceJob device = working.get(i);
      List<EdgeBlock> part = parts.get(i);
      List<BlockExecution> own = new ArrayList<>();
      runs.add(own);
      deviceRuns.add(
          device.connection.submit(
              () -> {
                long start = System.nanoTime();
                long bytes = part.isEmpty() ? 0 : device.prepare(blocking.all(), snapshot, facts);
                device.inRunOrder(part).stream()
                    .filter(device::fits)
                    .forEach(block -> own.add(new BlockExecution(device, step, block, false)));
                return new DeviceRun(bytes + device.run(own), System.nanoTime() - start);
              }));
    }
    double[] speeds = new double[shares.length];
    List<EdgeBlock> rest = parts.get(working.size());
    try {
      long start = System.nanoTime();
      if (!rest.isEmpty()) {
        step.runOnThreads(rest.get(0).first, Integer.MAX_VALUE);
      }
      speeds[working.size()] = weightOf(rest) / (System.nanoTime() - start + 1);
    } finally {
      // No device may still be writing to the partition when a failure ends the job.
      deviceRuns.forEach(deviceRun -> deviceRun.handle((done, failure) -> true).join());
    }
    for (int i = 0; i < working.size(); i++) {
      speeds[i] =
          weightOf(parts.get(i)) / await(working.get(i), deviceRuns.get(i), runs.get(i), step);
    }
    step.counters().note(WorkCounters.Counter.DEVICE_STEPS);
    step.counters().set(WorkCounters.Counter.DEVICE_BLOCK, blocking.size());
    if (devices.size() == working.size()) {
      adjustShares(speeds);
    }
  }

  private static double weightOf(List<EdgeBlock> blocks) {
    return (double) blocks.stream().mapToLong(EdgeBlock::weight).sum();
  }

  /**
   * Splits the blocks into consecutive runs, one for each device and then one for the CPU. While
   * blocks last, everyone with a share gets at least one, so that its speed can be measured.
   */
  private List<List<EdgeBlock>> split(List<EdgeBlock> blocks) {
    double unit = weightOf(blocks) / DoubleStream.of(shares).sum();
    List<List<EdgeBlock>> parts = new ArrayList<>();
    double owed = 0;
    int next = 0;
    for (int i = 0; i < shares.length; i++) {
      int first = next;
      long others = DoubleStream.of(shares).skip(i + 1L).filter(share -> share > 0).count();
      for (owed += unit * shares[i];
          next < blocks.size()
              && (next == first
                  || others == 0
                  || (2 * owed > blocks.get(next).weight() && blocks.size() - next > others));
          next++) {
        owed -= (double) blocks.get(next).weight();
      }
      parts.add(blocks.subList(first, next));
    }
    return parts;
  }

  /** Moves each share halfway towards its part of the measured total speed. */
  private void adjustShares(double[] speeds) {
    if (IntStream.range(0, shares.length).allMatch(i -> shares[i] == 0 || speeds[i] > 0)) {
      double scale = DoubleStream.of(shares).sum() / DoubleStream.of(speeds).sum();
      Arrays.setAll(shares, i -> (shares[i] + scale * speeds[i]) / 2);
    }
  }

  /**
   * Waits for a device, adds its results to the aggregators and counters, and returns its time in
   * nanoseconds.
   */
  private long await(
      DeviceJob device,
      CompletableFuture<DeviceRun> work,
      List<BlockExecution> runs,
      AcceleratorStep step) {
    DeviceRun deviceRun = new DeviceRun(0, 1);
    try {
      deviceRun = DaemonConnection.outcomeOf(work);
    } catch (IOException e) {
      dropDevice(device, e, step);
    }
    step.counters().add(WorkCounters.Counter.DEVICE_BYTES, deviceRun.bytes());
    for (BlockExecution run : runs) {
      if (run.done) {
        IntStream.range(0, run.totals.length)
            .forEach(i -> template.kernel.outputs().get(i).total().accept(run.totals[i]));
        step.counters().add(WorkCounters.Counter.DEVICE_BYTES, run.resultBytes);
        step.counters().add(WorkCounters.Counter.DEVICE_EDGE_BYTES, run.edgeBytes);
        step.counters().add(WorkCounters.Counter.DEVICE_VERTICES, run.verticesRun);
      }
    }
    return Math.max(1, deviceRun.nanos());
  }

  private void dropDevice(DeviceJob device, IOException failure, AcceleratorStep step) {
    device.connection.close();
    devices.remove(device);
    shareEvenly();
    step.counters()
        .warn(
            "the accelerator "
                + device.connection.deviceName
                + " was lost in superstep "
                + step.step().number()
                + " ("
                + Objects.requireNonNullElse(failure.getMessage(), "its connection has closed")
                + "), and "
                + (devices.isEmpty() ? "the CPU has" : "the others have")
                + " taken over its work");
  }
}
