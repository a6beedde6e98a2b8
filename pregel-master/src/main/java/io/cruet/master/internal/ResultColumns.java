package io.cruet.master.internal;

import io.cruet.api.internal.ColumnSource;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.changes.ChangedGraph;
import io.cruet.graph.internal.changes.Topology;
import io.cruet.graph.internal.layout.NameCursor;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Plan;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.List;

/**
 * The regions into which workers write a job's result. Closing frees them, unless they have been
 * published.
 */
final class ResultColumns implements AutoCloseable {
  private final Namespace namespace;
  private final List<JobDriver.Heading> columns;
  private final Topology topology;
  private final RegionGroup group;
  private final List<Region<long[]>> regions = new ArrayList<>();

  ResultColumns(Namespace namespace, List<JobDriver.Heading> columns, Topology topology) {
    this.namespace = namespace;
    this.columns = columns;
    this.topology = topology;
    this.group = new RegionGroup(namespace, Plan.RESULT_OWNER);
  }

  void allocate() {
    for (int i = 0; i < columns.size(); i++) {
      regions.add(group.allocate(Plan.columnRegion(i), ElementType.LONG, topology.idLimit()));
    }
  }

  /**
   * Seals the columns. If the job changed its graph, that is stored beside them, and they are put
   * in the order of its ids.
   */
  void publish(Team team, Progress progress) {
    if (topology.isChanged()) {
      ChangedGraph.build(topology, namespace, team, progress);
      int[] newIds = newIds(team);
      for (int i = 0; i < columns.size(); i++) {
        renumber(i, newIds);
      }
    } else {
      regions.forEach(Region::seal);
    }
    group.keep();
  }

  private int[] newIds(Team team) {
    int[] ids = new int[topology.idLimit()];
    try (StoredGraph changed = new StoredGraph(namespace, topology.stored().cache(), 1)) {
      team.forRanges(
          ids.length,
          1024,
          (thread, from, to) -> {
            try (NameCursor before = topology.stored().names().cursor();
                NameCursor after = changed.names().cursor()) {
              for (int id = from; id < to; id++) {
                ids[id] = topology.exists(id) ? after.find(topology.nameOf(id, before)) : -1;
              }
            }
          });
    }
    return ids;
  }

  private void renumber(int column, int[] newIds) {
    long[] before = new long[newIds.length];
    long[] after = new long[(int) topology.vertices()];
    regions.get(column).map().read(0, before, 0, before.length);
    regions.get(column).free();
    boolean holdsIds = columns.get(column).kind() == ColumnSource.Kind.VERTEX;
    for (int id = 0; id < before.length; id++) {
      if (newIds[id] >= 0) {
        after[newIds[id]] =
            !holdsIds ? before[id] : topology.exists(before[id]) ? newIds[(int) before[id]] : -1;
      }
    }
    group.put(Plan.columnRegion(column), ElementType.LONG, after, after.length);
  }

  @Override
  public void close() {
    group.close();
  }
}
