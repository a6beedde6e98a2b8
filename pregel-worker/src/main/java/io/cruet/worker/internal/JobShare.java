package io.cruet.worker.internal;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.changes.Topology;
import io.cruet.graph.internal.layout.GraphHeader;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Range;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Totals;
import io.cruet.worker.internal.mail.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The partitions of one job that a worker runs, one after another, each with all its threads. */
public final class JobShare implements Worker.Assignment {
  private static final int MIN_ANNEX = 64;

  private final JobContext job;
  private final Lanes lanes;
  private final List<Partition> partitions = new ArrayList<>();
  private final boolean runsAnnex;
  private final String worker;
  private final long preparedBefore;

  /** The partition of the vertices that the job has added, once there are any. */
  private @Nullable Partition annex;

  public JobShare(
      WorkerHost host,
      Plan plan,
      Class<? extends VertexProgram> program,
      StoredGraph graph,
      Stop stop) {
    this.job = new JobContext(plan, program, graph, host, stop);
    this.lanes = new Lanes(job);
    this.worker = host.name();
    this.preparedBefore = graph.prepareNanos();
    this.runsAnnex = plan.workers().get(plan.annex() - 1).equals(host.name());
    for (int i = 0; i < plan.ranges().size(); i++) {
      if (plan.workers().get(i).equals(host.name())) {
        Range range = plan.ranges().get(i);
        partitions.add(new Partition(i, new Span(range.start(), range.end()), job, lanes, null));
      }
    }
  }

  @Override
  public List<Row> initialize() {
    List<Row> rows = new ArrayList<>();
    partitions.forEach(partition -> partition.initialize().ifPresent(rows::add));
    return rows;
  }

  @Override
  public List<Report.Outcome> superstep(Directive.Go go) {
    lanes.setTime(go.superstep(), go.phase(), go.level());
    lanes.setTotals(go.totals());
    job.office().open(go.superstep(), go.rows(), job.plan().workers().lastIndexOf(worker));
    readBulletins();
    if (!partitions.isEmpty()) {
      job.office()
          .prefetch(
              partitions.get(0).span().start(), partitions.get(partitions.size() - 1).span().end());
    }
    List<Report.Outcome> outcomes = new ArrayList<>(partitions.size());
    for (Partition partition : partitions) {
      job.office().budget().start(go.superstep());
      outcomes.add(partition.superstep(go));
    }
    return outcomes;
  }

  private void readBulletins() {
    Topology topology = job.topology();
    int known = topology.idLimit();
    job.office()
        .bulletins(Row::shared)
        .forEach(bulletin -> job.sharedFields().apply(bulletin, known));
    job.applyChanges(job.office().bulletins(Row::changes));
    if (topology.idLimit() > known) {
      job.office().cover(topology.idLimit());
      if (runsAnnex) {
        annexUpTo(topology.idLimit()).admit(known);
      }
    }
  }

  /** Returns the annex, whose span doubles when it is too short. */
  private Partition annexUpTo(int idLimit) {
    if (annex == null || annex.span().end() < idLimit) {
      int start = job.graph().vertexCount();
      int end =
          (int)
              Math.min(
                  GraphHeader.MAX_VERTICES, start + Math.max(MIN_ANNEX, 2L * (idLimit - start)));
      job.office().cover(end);
      partitions.remove(annex);
      annex = new Partition(job.plan().annex(), new Span(start, end), job, lanes, annex);
      partitions.add(annex);
    }
    return annex;
  }

  @Override
  public Totals takePartials() {
    List<Totals> partials = new ArrayList<>();
    lanes.all().forEach(lane -> partials.add(lane.instance().takePartials()));
    return job.prototype().merge(partials, false);
  }

  @Override
  public void publish(Directive.Terminate terminate) {
    lanes.setTotals(terminate.totals());
    job.office().open(0, terminate.rows(), 0);
    readBulletins();
    job.office().budget().lift();
    try (ResultWriter writer = new ResultWriter(job)) {
      partitions.forEach(partition -> partition.publish(writer));
    }
  }

  @Override
  public long prepareNanos() {
    return job.graph().prepareNanos() - preparedBefore;
  }

  @Override
  public void close() {
    lanes.all().forEach(Lane::unpin);
    partitions.forEach(Partition::close);
    job.office().close();
    job.inputs().close();
    job.arrays().reclaim();
  }
}
