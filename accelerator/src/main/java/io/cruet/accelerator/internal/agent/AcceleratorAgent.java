package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.CommandBatch;
import io.cruet.api.internal.KernelSpec;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.worker.internal.Accelerators;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * A worker's connections to daemons. They stay open between jobs, and with them the edges that are
 * on the devices.
 */
public final class AcceleratorAgent implements Accelerators {
  /** Stands for the daemon that it starts itself. */
  private static final String OWN = "";

  private final List<String> usual;
  private final Map<String, DaemonConnection> connections = new ConcurrentHashMap<>();
  private final Map<StoredGraph, Map<Object, EdgeBlocks>> cuts = new WeakHashMap<>();

  /**
   * Takes the sockets of the daemons for jobs that name none. It connects when a job first wants
   * one.
   */
  public AcceleratorAgent(List<Path> usual) {
    this.usual = usual.stream().map(Path::toString).toList();
  }

  @Override
  public synchronized Offload open(
      StoredGraph graph,
      ExecutionStrategy strategy,
      KernelSpec kernel,
      boolean doubles,
      boolean rounds) {
    List<String> sockets =
        !strategy.devices().sockets().isEmpty()
            ? strategy.devices().sockets()
            : usual.isEmpty() ? List.of(OWN) : usual;
    KernelTemplate template = new KernelTemplate(kernel, doubles, rounds, graph.header());
    List<DeviceJob> devices =
        sockets.stream()
            .distinct()
            .map(socket -> new DeviceJob(ready(socket, template), graph, template, strategy))
            .toList();
    return new WorkSplitter(
        graph, template, strategy, devices, cuts.computeIfAbsent(graph, key -> new HashMap<>()));
  }

  /**
   * A daemon may have been restarted since the last job, so a connection that fails is made once
   * more.
   */
  private DaemonConnection ready(String socket, KernelTemplate template) {
    try {
      DaemonConnection known = connections.get(socket);
      if (known == null || !known.isAlive()) {
        Optional.ofNullable(connections.remove(socket)).ifPresent(DaemonConnection::close);
        known =
            socket.equals(OWN)
                ? DaemonLauncher.start()
                : new DaemonConnection(Path.of(socket), null);
        connections.put(socket, known);
      }
      CommandBatch commands = new CommandBatch();
      known.memory.keepOnly(
          cuts.values().stream()
              .flatMap(own -> own.values().stream())
              .flatMap(cut -> cut.all().stream())
              .collect(Collectors.toSet()),
          commands);
      known.call(commands.compile(template.source()));
      return known;
    } catch (DaemonConnection.RefusedException e) {
      throw new ProgramFailure("the accelerator cannot run the program: " + e.getMessage());
    } catch (IOException e) {
      throw new ProgramFailure(
          "the accelerator"
              + (socket.equals(OWN) ? "" : " at " + socket)
              + " cannot be reached ("
              + e.getMessage()
              + "); start it with 'cruet accelerator', or run with none");
    }
  }

  /** Any thread may call this, and does not wait for a job. A later job connects afresh. */
  @Override
  public void close() {
    connections.values().forEach(DaemonConnection::close);
  }
}
