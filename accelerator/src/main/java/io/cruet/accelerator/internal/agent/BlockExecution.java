package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.agent.DeviceMemory.Scratch;
import io.cruet.accelerator.internal.wire.CommandBatch;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.protocol.internal.Step;
import io.cruet.worker.internal.compute.AcceleratorStep;
import io.cruet.worker.internal.state.VertexSpan;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Runs one superstep for one {@link EdgeBlock} on a device. {@link #pack} prepares the input and
 * the kernel launches, and {@link #unpack} applies the results to the worker's state.
 */
final class BlockExecution implements DaemonConnection.Task {
  /** A monotone program runs at most this many rounds in a block. */
  private static final int MAX_ROUNDS = 64;

  private final DeviceJob device;
  private final DeviceMemory memory;
  private final KernelTemplate template;
  private final AcceleratorStep step;
  private final EdgeBlock block;

  /** Whether this run is only for timing, so that its results are discarded. */
  private final boolean trial;

  // Written by pack() and read by unpack().
  private long[] deviceValues = {};
  private int heads;
  private int results;

  // Valid once unpack() has returned.
  final long[] totals;
  long edgeBytes;
  long resultBytes;
  long verticesRun;
  long downloadNanos;
  long uploadNanos;
  boolean done;

  BlockExecution(DeviceJob device, AcceleratorStep step, EdgeBlock block, boolean trial) {
    this.device = device;
    this.memory = device.connection.memory;
    this.template = device.template;
    this.step = step;
    this.block = block;
    this.trial = trial;
    this.totals =
        template.kernel.outputs().stream().mapToLong(AggregatorReducer::identity).toArray();
  }

  @Override
  public CommandBatch pack(TransferBuffer buffer) {
    long start = System.nanoTime();
    step.check();
    CommandBatch commands = new CommandBatch();
    DeviceMemory.Resident resident = memory.find(block);
    if (resident == null) {
      resident =
          memory.admit(block, EdgeUpload.bytesOf(block.rows(), block.edges, template), commands);
      new EdgeUpload(device.graph, template, block).send(resident, buffer, commands);
      edgeBytes = commands.moved();
    }
    sendValues(resident, buffer, commands);
    buffer.send(
        commands,
        memory.get(Scratch.MASKS),
        0,
        out -> {
          for (int group = block.first; group < block.end; group += 64) {
            out.putLong(step.awake(group)).putLong(step.listening(group));
          }
        });
    for (int round = 0; round < (iterates() ? MAX_ROUNDS : 1); round++) {
      if (round > 0) {
        commands.skipIfZero(memory.get(Scratch.PROGRESS));
      }
      launchRound(resident, round, commands);
    }
    commands.label();
    collect(resident, buffer, commands);
    if (!device.caching) {
      memory.drop(block, commands);
    }
    downloadNanos = System.nanoTime() - start;
    return commands;
  }

  /**
   * Returns whether to run several local rounds. The first superstep of a phase has only one, as it
   * does on the CPU.
   */
  private boolean iterates() {
    return template.rounds && !trial && step.step().wake() != Step.Wake.ALL;
  }

  /** Sends the vertex values that the CPU has changed since the device last had them. */
  private void sendValues(
      DeviceMemory.Resident resident, TransferBuffer buffer, CommandBatch commands) {
    VertexSpan span = step.span();
    int from = Math.max(block.first, span.start()) - block.first;
    int to = Math.max(from, Math.min(block.end, span.end()) - block.first);
    int shift = block.first - span.base();
    long[] values = step.values();
    if (resident.deviceValues.length == 0) {
      // Early in a job most values are equal, so fill the buffer and send only the others.
      long usual = from < to ? values[shift + to - 1] : 0;
      resident.deviceValues = new long[block.rows()];
      Arrays.fill(resident.deviceValues, usual);
      commands.launch(
          "cruet_fill",
          block.groups(),
          resident.values,
          block.rows(),
          (int) (usual >>> 32),
          (int) usual);
    }
    deviceValues = resident.deviceValues;
    IntArrayList changed = new IntArrayList();
    for (int row = from; row < to; row++) {
      if (deviceValues[row] != values[shift + row]) {
        deviceValues[row] = values[shift + row];
        changed.add(row);
      }
    }
    if (!device.caching || 2 * changed.size() > block.rows()) {
      buffer.send(
          commands,
          resident.values,
          0,
          out -> TransferBuffer.putLongs(out, deviceValues, 0, deviceValues.length));
    } else {
      buffer.send(
          commands,
          memory.get(Scratch.STAGED),
          0,
          out -> changed.forEach(row -> out.putLong(row).putLong(deviceValues[row])));
      commands.launch(
          "cruet_patch",
          (changed.size() + 63) >>> 6,
          resident.values,
          memory.get(Scratch.STAGED),
          changed.size());
    }
  }

  private void launchRound(DeviceMemory.Resident at, int round, CommandBatch commands) {
    int count = (int) block.edges;
    List<Object> sent = List.of(memory.get(Scratch.SENT), device.isFull() ? 1 : 0);
    List<Object> edges = List.of(at.senders, at.weights, memory.get(Scratch.BROADCASTS), sent);
    List<CommandBatch.Buffer> ballots = memory.all(Scratch.BALLOTS, Scratch.VOTES);
    List<CommandBatch.Buffer> mail = memory.all(Scratch.MAIL, Scratch.REACHED);
    if (template.kernel.votes()) {
      List<Object> votes = List.of(ballots, memory.get(Scratch.TABLE), count);
      commands.launch("cruet_cast", (count + 63) >>> 6, edges, votes);
      commands.launch(
          "cruet_count", (count + 63) >>> 6, at.starts, block.rows(), at.senders, sent, votes);
    }
    commands.launch("cruet_tiles", at.tileCount, at.tiles, at.starts, edges, ballots, mail);
    commands.launch("cruet_hubs", at.hubCount, at.hubs, at.starts, edges, ballots, mail);
    if (template.rounds) {
      commands.zero(memory.get(Scratch.PROGRESS), Integer.BYTES);
    }
    List<Object> inputs =
        List.of(memory.all(Scratch.MASKS, Scratch.FACTS), at.facts, at.values, mail);
    List<CommandBatch.Buffer> outputs =
        memory.all(
            Scratch.FLAGS,
            Scratch.OUTGOING,
            Scratch.TOTALS,
            Scratch.BROADCASTS,
            Scratch.SENT,
            Scratch.PROGRESS);
    commands.launch("cruet_apply", block.groups(), inputs, outputs, block.first, back(), round);
  }

  /**
   * Returns the {@code back} argument of the kernel {@code cruet_apply}: where broadcasts along
   * in-edges start in the table, -1 if the table has none, or -2 if no broadcast may be added to
   * it.
   */
  private int back() {
    if (!iterates()) {
      return -2;
    } else if (!device.graph.header().directed()) {
      return 0;
    }
    return block.directions.contains(Direction.IN)
        ? BroadcastUpload.startOf(Direction.IN, device.graph)
        : -1;
  }

  private void collect(DeviceMemory.Resident at, TransferBuffer buffer, CommandBatch commands) {
    CommandBatch.Buffer counter = memory.get(Scratch.COUNTER);
    int headBytes = Long.BYTES * template.headWords() * block.groups();
    commands.zero(counter, Integer.BYTES);
    commands.launch(
        "cruet_collect",
        block.groups(),
        memory.get(Scratch.FLAGS),
        at.values,
        memory.all(Scratch.OUTGOING, Scratch.TOTALS, Scratch.HEADS, Scratch.RESULTS),
        counter,
        device.caching ? 0 : 1);
    heads = buffer.take(headBytes);
    results = buffer.take(Long.BYTES * template.resultWords() * block.rows());
    commands.read(memory.get(Scratch.HEADS), buffer.number, heads, headBytes);
    commands.readCounted(
        memory.get(Scratch.RESULTS),
        buffer.number,
        results,
        Long.BYTES * template.resultWords(),
        counter);
  }

  @Override
  public void unpack(TransferBuffer buffer) {
    long start = System.nanoTime();
    AcceleratorStep.Effects effects = new AcceleratorStep.Effects();
    try (OffsetCursor out = new OffsetCursor(device.graph.offsets(Direction.OUT));
        OffsetCursor in = new OffsetCursor(device.graph.offsets(Direction.IN))) {
      for (int group = 0; group < block.groups(); group++) {
        read(buffer.bytes, group, effects);
        if (!trial) {
          step.absorb(block.first + (group << 6), effects, out, in);
        }
      }
    }
    done = true;
    uploadNanos = System.nanoTime() - start;
  }

  private void read(ByteBuffer bytes, int group, AcceleratorStep.Effects effects) {
    int head = heads + Long.BYTES * template.headWords() * group;
    effects.sent = bytes.getLong(head);
    effects.sentBack = bytes.getLong(head + 8);
    effects.halted = bytes.getLong(head + 16);
    effects.finished = bytes.getLong(head + 24);
    effects.deferred = bytes.getLong(head + 32);
    effects.ran = bytes.getLong(head + 40);
    effects.changed = bytes.getLong(head + 48);
    int unit = Long.BYTES * template.resultWords();
    int at = results + unit * (int) bytes.getLong(head + 56);
    long returned =
        device.caching ? effects.changed | effects.sent | effects.sentBack : effects.ran;
    for (long rest = returned; rest != 0; rest &= rest - 1, at += unit) {
      int place = Long.numberOfTrailingZeros(rest);
      effects.values[place] = bytes.getLong(at);
      effects.messages[place] = bytes.getLong(at + unit - Long.BYTES);
      deviceValues[group << 6 | place] = effects.values[place];
    }
    resultBytes += (long) unit * Long.bitCount(returned);
    verticesRun += Long.bitCount(effects.ran);
    for (int i = 0; i < totals.length; i++) {
      totals[i] =
          AggregatorReducer.combine(
              template.kernel.outputs().get(i),
              totals[i],
              bytes.getLong(head + Long.BYTES * (KernelTemplate.HEAD_WORDS + i)));
    }
  }
}
