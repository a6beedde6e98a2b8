package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.Script;
import io.cruet.api.internal.KernelSpec;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Tactics;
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
public final class Agent implements Accelerators {
  /** Stands for the daemon that it starts itself. */
  private static final String OWN = "";

  private final List<String> usual;
  private final Map<String, Link> links = new ConcurrentHashMap<>();
  private final Map<StoredGraph, Map<Object, Blocks>> cuts = new WeakHashMap<>();

  /**
   * Takes the sockets of the daemons for jobs that name none. It connects when a job first wants
   * one.
   */
  public Agent(List<Path> usual) {
    this.usual = usual.stream().map(Path::toString).toList();
  }

  @Override
  public synchronized Offload open(
      StoredGraph graph, Tactics tactics, KernelSpec kernel, boolean doubles, boolean rounds) {
    List<String> sockets =
        !tactics.devices().sockets().isEmpty()
            ? tactics.devices().sockets()
            : usual.isEmpty() ? List.of(OWN) : usual;
    Template template = new Template(kernel, doubles, rounds, graph.header());
    List<DeviceJob> devices =
        sockets.stream()
            .distinct()
            .map(socket -> new DeviceJob(ready(socket, template), graph, template, tactics))
            .toList();
    return new Division(
        graph, template, tactics, devices, cuts.computeIfAbsent(graph, key -> new HashMap<>()));
  }

  /**
   * A daemon may have been restarted since the last job, so a connection that fails is made once
   * more.
   */
  private Link ready(String socket, Template template) {
    try {
      Link known = links.get(socket);
      if (known == null || !known.isAlive()) {
        Optional.ofNullable(links.remove(socket)).ifPresent(Link::close);
        known = socket.equals(OWN) ? OwnDaemon.start() : new Link(Path.of(socket), null);
        links.put(socket, known);
      }
      Script script = new Script();
      known.memory.keepOnly(
          cuts.values().stream()
              .flatMap(own -> own.values().stream())
              .flatMap(cut -> cut.all().stream())
              .collect(Collectors.toSet()),
          script);
      known.call(script.compile(template.source()));
      return known;
    } catch (Link.Refusal e) {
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
    links.values().forEach(Link::close);
  }
}
