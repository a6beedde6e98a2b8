package io.cruet.worker.internal;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Report;
import java.util.ArrayList;
import java.util.List;

/** The partitions of one job that a worker runs, one after another, each with all its threads. */
public final class JobShare implements Worker.Assignment {
  private final JobContext job;
  private final Lanes lanes;
  private final List<Partition> partitions = new ArrayList<>();

  public JobShare(
      WorkerHost host, Plan plan, Class<? extends VertexProgram> program, StoredGraph graph) {
    this.job = new JobContext(plan, program, graph, host);
    this.lanes = new Lanes(job);
    for (int i = 0; i < plan.ranges().size(); i++) {
      if (plan.workers().get(i).equals(host.name())) {
        partitions.add(new Partition(i, job, lanes));
      }
    }
  }

  @Override
  public void initialize() {
    partitions.forEach(Partition::initialize);
  }

  @Override
  public List<Report.Outcome> superstep(Directive.Go go) {
    job.office().open(go.superstep(), go.rows());
    lanes.setTime(go.superstep(), go.phase());
    lanes.setTotals(go.totals());
    List<Report.Outcome> outcomes = new ArrayList<>(partitions.size());
    for (Partition partition : partitions) {
      outcomes.add(partition.superstep(go));
    }
    return outcomes;
  }

  @Override
  public List<Long> takePartials() {
    List<List<Long>> partials = new ArrayList<>();
    lanes.all().forEach(lane -> partials.add(lane.instance().takePartials()));
    return job.prototype().merge(partials, false);
  }

  @Override
  public void publish(List<Long> totals) {
    lanes.setTotals(totals);
    try (ResultWriter writer = new ResultWriter(job)) {
      partitions.forEach(partition -> partition.publish(writer));
    }
  }

  @Override
  public void close() {
    lanes.all().forEach(Lane::unpin);
    partitions.forEach(Partition::close);
    job.office().close();
    job.arrays().reclaim();
  }
}
