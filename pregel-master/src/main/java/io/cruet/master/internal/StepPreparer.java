package io.cruet.master.internal;

import io.cruet.api.internal.Cursor;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.graph.internal.storage.mutation.MutationHistory;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.JournalRef;
import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Prepares the store between two steps. It applies the requested graph mutations, and before the
 * publishing step it allocates the result's regions.
 */
final class StepPreparer implements UnaryOperator<Step> {
  private final Namespace job;
  private final MutableTopology topology;
  private final Cursor cursor;
  private final ResultColumns results;
  private final JobProperties properties;
  private final MutationHistory history;

  StepPreparer(
      Namespace job,
      MutableTopology topology,
      Cursor cursor,
      ResultColumns results,
      JobProperties properties) {
    this.job = job;
    this.topology = topology;
    this.cursor = cursor;
    this.results = results;
    this.properties = properties;
    this.history = new MutationHistory(job, topology);
  }

  static Cursor.GraphFacts factsOf(MutableTopology graph) {
    return new Cursor.GraphFacts(
        graph.vertices(),
        graph.edges(),
        graph.stored().header().directed(),
        graph.minWeight(),
        graph::idOf,
        graph::nameOf);
  }

  /**
   * Replays the mutations up to a step that another master committed, and frees whatever that
   * master wrote after the commit.
   */
  void resume(Step step) {
    JournalRef changes = step.changes();
    if (changes != null && history.catchUp(changes.region(), changes.length())) {
      cursor.setGraph(factsOf(topology));
    }
    if (step.kind() == Step.Kind.END) {
      job.releaseAll(
          owner ->
              !owner.startsWith(JobPlan.RUN_OWNER)
                  && !List.of(JobPlan.RESULT_OWNER, ProgramClassLoader.REGION).contains(owner));
    } else if (step.kind() != Step.Kind.PUBLISH) {
      job.releaseAll(List.of(JobPlan.RESULT_OWNER, JobPlan.OUTPUT_OWNER)::contains);
    }
  }

  @Override
  public Step apply(Step step) {
    List<long[]> logs = new ArrayList<>();
    for (RowRef row : step.rows()) {
      if (row.changes().length() > 0) {
        try (Region<long[]> region = job.open(row.region(), ElementType.LONG)) {
          long[] log = new long[row.changes().length()];
          region.map().read(row.changes().start(), log, 0, log.length);
          logs.add(log);
        }
      }
    }
    if (!logs.isEmpty()) {
      history.add(logs, JobPlan.RUN_OWNER);
      cursor.setGraph(factsOf(topology));
    }
    if (step.kind() == Step.Kind.PUBLISH) {
      results.allocate();
      properties.allocateOutputs();
    }
    return logs.isEmpty()
        ? step
        : step.withChanges(new JournalRef(history.region(), history.length()));
  }
}
