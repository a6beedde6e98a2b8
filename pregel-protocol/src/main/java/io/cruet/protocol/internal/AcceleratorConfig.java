package io.cruet.protocol.internal;

import java.util.List;

/**
 * What a job asks of accelerators.
 *
 * @param sockets the daemons to use. With none a worker uses its own, or starts one
 * @param bytes the most of each device's memory to use, or 0 for all that its daemon grants
 * @param blockEdges the size of a block, or 0 to leave it to the cost model
 */
public record AcceleratorConfig(boolean wanted, List<String> sockets, long bytes, int blockEdges) {
  public static final AcceleratorConfig NONE = new AcceleratorConfig(false, List.of(), 0, 0);
}
