package io.cruet.worker.internal;

import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.Cursor;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.graph.internal.storage.mutation.MutationHistory;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.JournalRef;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.worker.internal.mail.PostOffice;
import io.cruet.worker.internal.mail.WordArrays;
import io.cruet.worker.internal.mail.WordRules;
import io.cruet.worker.internal.objects.MailBudget;
import org.jspecify.annotations.Nullable;

/** What all of a worker's partitions and lanes share during one job. */
public final class JobContext {
  private final JobPlan plan;
  private final Class<? extends VertexProgram> program;
  private final StoredGraph graph;
  private final Namespace namespace;
  private final WorkerHost host;
  private final ProgramInstance prototype;
  private final PostOffice office;
  private final MutableTopology topology;
  private final MutationHistory history;
  private final SharedFields sharedFields;
  private final PropertyInputs inputs;
  private final EdgeFields edgeFields;
  private final CancellationToken cancellation;
  private final Router router;
  private Cursor.GraphFacts facts;

  /** Null unless the job has devices. */
  Accelerators.@Nullable Offload offload;

  JobContext(
      Namespace namespace,
      JobPlan plan,
      Class<? extends VertexProgram> program,
      StoredGraph graph,
      WorkerHost host,
      CancellationToken cancellation) {
    this.plan = plan;
    this.program = program;
    this.graph = graph;
    this.namespace = namespace;
    this.host = host;
    this.cancellation = cancellation;
    this.topology = new MutableTopology(graph);
    this.history = new MutationHistory(namespace, topology);
    this.facts = factsOf(topology);
    this.prototype = newInstance(new Cursor(facts));
    this.inputs = new PropertyInputs(namespace, prototype.fields(), graph.cache());
    this.edgeFields = new EdgeFields(inputs);
    this.sharedFields = new SharedFields(prototype.fields(), inputs, graph.vertexCount());
    WordRules rules =
        ProgramFailure.guard(
            program,
            "before the first superstep",
            () -> WordRules.of(prototype.program(), plan.strategy().allows(Technique.FRESH_LOOPS)));
    this.office =
        new PostOffice(
            namespace,
            graph,
            plan,
            rules,
            host.pool(),
            host.arrays(),
            new MailBudget(program.getSimpleName(), plan.mailBytes()));
    this.router = new Router(graph, plan.strategy(), office.usesEdges());
  }

  public static Cursor.GraphFacts factsOf(MutableTopology graph) {
    return new Cursor.GraphFacts(
        graph.vertices(),
        graph.edges(),
        graph.stored().header().directed(),
        graph.minWeight(),
        graph::idOf,
        graph::nameOf);
  }

  void catchUp(@Nullable JournalRef changes) {
    if (changes != null && history.catchUp(changes.region(), changes.length())) {
      facts = factsOf(topology);
    }
  }

  ProgramInstance newInstance(Cursor cursor) {
    return new ProgramInstance(program).attach(plan.parameters(), cursor);
  }

  /**
   * Returns the program object that supplies the combiner and the edge function. It stands at no
   * vertex and in no superstep, so they cannot tell whether mail is pushed or pulled.
   */
  ProgramInstance prototype() {
    return prototype;
  }

  boolean usesObjects() {
    return prototype.program() instanceof Vertex;
  }

  /** Returns what to throw for a failure while the program's code was being run. */
  RuntimeException blame(Throwable failure, String when) {
    if (failure instanceof OutOfMemoryError error) {
      throw error;
    } else if (failure instanceof StoreException || failure instanceof ProgramFailure) {
      return (RuntimeException) failure;
    } else if (cancellation.reason().isPresent()) {
      return cancellation.reason().get();
    }
    return new ProgramFailure(program, when, failure);
  }

  JobPlan plan() {
    return plan;
  }

  Class<? extends VertexProgram> program() {
    return program;
  }

  StoredGraph graph() {
    return graph;
  }

  Namespace namespace() {
    return namespace;
  }

  ThreadPool pool() {
    return host.pool();
  }

  Accelerators accelerators() {
    return host.accelerators();
  }

  WordArrays arrays() {
    return host.arrays();
  }

  PostOffice office() {
    return office;
  }

  Router router() {
    return router;
  }

  Cursor.GraphFacts facts() {
    return facts;
  }

  MutableTopology topology() {
    return topology;
  }

  SharedFields sharedFields() {
    return sharedFields;
  }

  PropertyInputs inputs() {
    return inputs;
  }

  EdgeFields edgeFields() {
    return edgeFields;
  }

  CancellationToken cancellation() {
    return cancellation;
  }
}
