package io.cruet.master.internal;

import io.cruet.api.internal.ColumnSource;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.graph.internal.storage.mutation.MutatedGraphWriter;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.List;

/** The regions into which workers write a job's result. */
record ResultColumns(
    Namespace namespace, List<JobDriver.ColumnSpec> columns, MutableTopology topology) {
  static String renumbered(int column) {
    return JobPlan.columnRegion(column) + ".renumbered";
  }

  void allocate() {
    for (int i = 0; i < columns.size(); i++) {
      namespace
          .allocate(
              JobPlan.columnRegion(i),
              ElementType.LONG,
              topology.idLimit(),
              topology.isChanged() ? JobPlan.OUTPUT_OWNER : JobPlan.RESULT_OWNER)
          .close();
    }
  }

  /**
   * Seals the columns. If the job mutated its graph, this stores the new graph instead, with copies
   * of the columns in the order of the new ids.
   */
  void publish(ThreadPool pool, Progress progress) {
    if (topology.isChanged()) {
      MutatedGraphWriter.build(topology, namespace, pool, progress);
    }
    int[] newIds = topology.isChanged() ? newIds(pool) : null;
    for (int i = 0; i < columns.size(); i++) {
      try (Region<long[]> region = namespace.open(JobPlan.columnRegion(i), ElementType.LONG)) {
        if (newIds == null) {
          region.seal();
        } else {
          renumber(i, region, newIds);
        }
      }
    }
  }

  private int[] newIds(ThreadPool pool) {
    int[] ids = new int[topology.idLimit()];
    try (StoredGraph changed = new StoredGraph(namespace, topology.stored().cache(), 1)) {
      pool.forRanges(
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

  private void renumber(int column, Region<long[]> written, int[] newIds) {
    long[] before = new long[newIds.length];
    long[] after = new long[(int) topology.vertices()];
    written.map().read(0, before, 0, before.length);
    boolean holdsIds = columns.get(column).kind() == ColumnSource.Kind.VERTEX;
    for (int id = 0; id < before.length; id++) {
      if (newIds[id] >= 0) {
        after[newIds[id]] =
            !holdsIds ? before[id] : topology.exists(before[id]) ? newIds[(int) before[id]] : -1;
      }
    }
    try (RegionGroup group = new RegionGroup(namespace, GraphHeader.OWNER)) {
      group.put(renumbered(column), ElementType.LONG, after, after.length);
      group.keep();
    }
  }
}
