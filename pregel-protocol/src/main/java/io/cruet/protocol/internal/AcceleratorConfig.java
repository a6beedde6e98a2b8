package io.cruet.protocol.internal;

import java.util.List;

/**
 * A job's accelerator settings.
 *
 * @param sockets the sockets of the accelerator daemons to use; if empty, a worker uses its own
 *     daemon or starts one
 * @param bytes the most of each device's memory to use, or 0 for all that its daemon grants
 * @param blockEdges the number of edges in a block, or 0 to leave it to the cost model
 */
public record AcceleratorConfig(boolean wanted, List<String> sockets, long bytes, int blockEdges) {
  public static final AcceleratorConfig NONE = new AcceleratorConfig(false, List.of(), 0, 0);
}
