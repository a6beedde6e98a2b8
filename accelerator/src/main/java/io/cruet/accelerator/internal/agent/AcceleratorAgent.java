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
 * Manages a worker's connections to accelerator daemons. The connections stay open between jobs, so
 * edges that are cached on a device can be reused.
 */
public final class AcceleratorAgent implements Accelerators {
  /** The socket name that stands for a private daemon, which the agent starts itself. */
  private static final String OWN = "";

  private final List<String> defaultSockets;
  private final Map<String, DaemonConnection> connections = new ConcurrentHashMap<>();
  private final Map<StoredGraph, Map<Object, EdgeBlocks>> blockings = new WeakHashMap<>();

  /**
   * Creates an agent with the daemon sockets to use for jobs that name none. It connects when a job
   * first needs a device.
   */
  public AcceleratorAgent(List<Path> defaultSockets) {
    this.defaultSockets = defaultSockets.stream().map(Path::toString).toList();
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
            : defaultSockets.isEmpty() ? List.of(OWN) : defaultSockets;
    KernelTemplate template = new KernelTemplate(kernel, doubles, rounds, graph.header());
    List<DeviceJob> devices =
        sockets.stream()
            .distinct()
            .map(
                socket ->
                    new DeviceJob(connectAndCompile(socket, template), graph, template, strategy))
            .toList();
    return new WorkSplitter(
        graph,
        template,
        strategy,
        devices,
        blockings.computeIfAbsent(graph, key -> new HashMap<>()));
  }

  /**
   * Returns a connection on which the kernel has been compiled. It reconnects if the daemon has
   * been restarted since the last job.
   */
  private DaemonConnection connectAndCompile(String socket, KernelTemplate template) {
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
          blockings.values().stream()
              .flatMap(own -> own.values().stream())
              .flatMap(blocking -> blocking.all().stream())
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

  /**
   * Closes all connections without waiting for a running job. Any thread may call this, and a later
   * job reconnects.
   */
  @Override
  public void close() {
    connections.values().forEach(DaemonConnection::close);
  }
}
