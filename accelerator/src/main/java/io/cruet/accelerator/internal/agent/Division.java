package io.cruet.accelerator.internal.agent;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.protocol.internal.Effort;
import io.cruet.protocol.internal.Tactics;
import io.cruet.worker.internal.Accelerators;
import io.cruet.worker.internal.DenseStep;
import io.cruet.worker.internal.mail.Posted;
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
final class Division implements Accelerators.Offload {
  private static final long MAX_BLOCK = 1 << 23;

  /** A graph of at most this weight is not worth timing or cutting finer. */
  private static final long SMALL = 1 << 14;

  /** There are at least this many blocks, so that shares can follow speeds. */
  private static final int MIN_BLOCKS = 16;

  private record Cut(
      String source, List<Direction> directions, long largest, int asked, boolean caching) {}

  private record Effect(long bytes, long nanos) {}

  private final StoredGraph graph;
  private final Template template;
  private final String source;
  private final Tactics tactics;
  private final List<DeviceJob> devices;

  /**
   * The cuts that earlier jobs on this graph have made, whose blocks the devices may still hold.
   */
  private final Map<Object, Blocks> cuts;

  /** Each device's share of the work, and last that of the threads. */
  private double[] shares = {};

  Division(
      StoredGraph graph,
      Template template,
      Tactics tactics,
      List<DeviceJob> devices,
      Map<Object, Blocks> cuts) {
    this.graph = graph;
    this.template = template;
    this.source = template.source();
    this.tactics = tactics;
    this.devices = new ArrayList<>(devices);
    this.cuts = cuts;
    shareEvenly();
  }

  private void shareEvenly() {
    shares = new double[devices.size() + 1];
    Arrays.fill(shares, 1);
    shares[devices.size()] = tactics.allows(Tactics.Technique.SHARING) ? 1 : 0;
  }

  @Override
  public void run(DenseStep step) {
    Map<Direction, Posted> posted = new EnumMap<>(Direction.class);
    Stream.of(Direction.values())
        .forEach(
            direction ->
                step.posted(direction).ifPresent(broadcasts -> posted.put(direction, broadcasts)));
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
      cutFor(step, posted, facts).ifPresent(cut -> divide(cut, step, posted, facts));
    }
    step.runOnThreads(0, Integer.MAX_VALUE);
  }

  private Optional<Blocks> cutFor(DenseStep step, Map<Direction, Posted> posted, long[] facts) {
    List<Direction> directions = List.copyOf(posted.keySet());
    Block whole = new Block(graph, directions, 0, graph.vertexCount());
    int asked = tactics.devices().blockEdges();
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
      step.effort()
          .warn(
              "an accelerator's memory cannot hold a word for each vertex and a block of edges, so"
                  + " the job runs on the CPU");
      devices.clear();
      return Optional.empty();
    }
    DeviceJob first = devices.get(0);
    Cut key = new Cut(source, directions, largest, asked, first.caching);
    try {
      if (!cuts.containsKey(key)) {
        long size =
            asked > 0 || largest <= SMALL
                ? largest
                : fit(first, whole, largest, step, posted, facts)
                    .map(model -> model.bestSize(whole.weight(), largest))
                    .orElse(largest);
        cuts.put(key, Blocks.of(graph, directions, Math.max(size, Math.min(largest, SMALL))));
      }
      return Optional.ofNullable(cuts.get(key));
    } catch (IOException e) {
      lose(first, e, step);
      return Optional.empty();
    }
  }

  /** Times a small and a large block from the middle of the work. */
  private static Optional<CostModel> fit(
      DeviceJob device,
      Block whole,
      long largest,
      DenseStep step,
      Map<Direction, Posted> posted,
      long[] facts)
      throws IOException {
    List<Block> own =
        Blocks.of(device.graph, whole.directions, Math.min(largest, 1 << 20))
            .overlapping(step.span());
    Block large = own.get(own.size() / 2);
    Block small = Block.from(device.graph, whole.directions, large.first, 0);
    device.prepare(List.of(large), posted, facts);
    if (!device.fits(large) || small.weight() * 4 > large.weight()) {
      return Optional.empty();
    }
    CostModel.Sample slower = device.time(large, step, device.streams(whole));
    return Optional.of(CostModel.fit(device.time(small, step, device.streams(whole)), slower));
  }

  private void divide(Blocks cut, DenseStep step, Map<Direction, Posted> posted, long[] facts) {
    List<List<Block>> parts = split(cut.overlapping(step.span()));
    List<DeviceJob> working = List.copyOf(devices);
    List<List<BlockRun>> runs = new ArrayList<>();
    List<CompletableFuture<Effect>> effects = new ArrayList<>();
    for (int i = 0; i < working.size(); i++) {
      DeviceJob device = working.get(i);
      List<Block> part = parts.get(i);
      List<BlockRun> own = new ArrayList<>();
      runs.add(own);
      effects.add(
          device.link.submit(
              () -> {
                long start = System.nanoTime();
                long bytes = part.isEmpty() ? 0 : device.prepare(cut.all(), posted, facts);
                device.inTurn(part).stream()
                    .filter(device::fits)
                    .forEach(block -> own.add(new BlockRun(device, step, block, false)));
                return new Effect(bytes + device.run(own), System.nanoTime() - start);
              }));
    }
    double[] speeds = new double[shares.length];
    List<Block> rest = parts.get(working.size());
    try {
      long start = System.nanoTime();
      if (!rest.isEmpty()) {
        step.runOnThreads(rest.get(0).first, Integer.MAX_VALUE);
      }
      speeds[working.size()] = weightOf(rest) / (System.nanoTime() - start + 1);
    } finally {
      // No device may still be writing to the partition when a failure ends the job.
      effects.forEach(effect -> effect.handle((done, failure) -> true).join());
    }
    for (int i = 0; i < working.size(); i++) {
      speeds[i] = weightOf(parts.get(i)) / await(working.get(i), effects.get(i), runs.get(i), step);
    }
    step.effort().note(Effort.Count.DEVICE_STEPS);
    step.effort().set(Effort.Count.DEVICE_BLOCK, cut.size());
    if (devices.size() == working.size()) {
      follow(speeds);
    }
  }

  private static double weightOf(List<Block> blocks) {
    return (double) blocks.stream().mapToLong(Block::weight).sum();
  }

  /**
   * Gives each a run of blocks, the devices first. Each with a share gets at least one, as far as
   * they go, so that it can be timed.
   */
  private List<List<Block>> split(List<Block> blocks) {
    double unit = weightOf(blocks) / DoubleStream.of(shares).sum();
    List<List<Block>> parts = new ArrayList<>();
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

  /** Moves the shares half way to the speeds. */
  private void follow(double[] speeds) {
    if (IntStream.range(0, shares.length).allMatch(i -> shares[i] == 0 || speeds[i] > 0)) {
      double scale = DoubleStream.of(shares).sum() / DoubleStream.of(speeds).sum();
      Arrays.setAll(shares, i -> (shares[i] + scale * speeds[i]) / 2);
    }
  }

  /** Takes in all that a device has finished, and returns how long it took. */
  private long await(
      DeviceJob device, CompletableFuture<Effect> work, List<BlockRun> runs, DenseStep step) {
    Effect effect = new Effect(0, 1);
    try {
      effect = Link.outcomeOf(work);
    } catch (IOException e) {
      lose(device, e, step);
    }
    step.effort().add(Effort.Count.DEVICE_BYTES, effect.bytes());
    for (BlockRun run : runs) {
      if (run.done) {
        IntStream.range(0, run.totals.length)
            .forEach(i -> template.kernel.outputs().get(i).total().accept(run.totals[i]));
        step.effort().add(Effort.Count.DEVICE_BYTES, run.resultBytes);
        step.effort().add(Effort.Count.DEVICE_EDGE_BYTES, run.edgeBytes);
        step.effort().add(Effort.Count.DEVICE_VERTICES, run.verticesRun);
      }
    }
    return Math.max(1, effect.nanos());
  }

  private void lose(DeviceJob device, IOException failure, DenseStep step) {
    device.link.close();
    devices.remove(device);
    shareEvenly();
    step.effort()
        .warn(
            "the accelerator "
                + device.link.deviceName
                + " was lost in superstep "
                + step.step().number()
                + " ("
                + Objects.requireNonNullElse(failure.getMessage(), "its connection has closed")
                + "), and "
                + (devices.isEmpty() ? "the CPU has" : "the others have")
                + " taken over its work");
  }
}
