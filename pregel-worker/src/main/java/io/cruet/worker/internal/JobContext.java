package io.cruet.worker.internal;

import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.Cursor;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.changes.ChangeHistory;
import io.cruet.graph.internal.changes.Topology;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Journal;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Tactics.Technique;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.worker.internal.mail.PostOffice;
import io.cruet.worker.internal.mail.WordArrays;
import io.cruet.worker.internal.mail.WordRules;
import io.cruet.worker.internal.objects.MailBudget;
import org.jspecify.annotations.Nullable;

/** What all of a worker's partitions and lanes share during one job. */
public final class JobContext {
  private final Plan plan;
  private final Class<? extends VertexProgram> program;
  private final StoredGraph graph;
  private final Namespace namespace;
  private final WorkerHost host;
  private final ProgramInstance prototype;
  private final PostOffice office;
  private final Topology topology;
  private final ChangeHistory history;
  private final SharedFields sharedFields;
  private final PropertyInputs inputs;
  private final EdgeFields edgeFields;
  private final Stop stop;
  private final Router router;
  private Cursor.GraphFacts facts;

  /** Null unless the job has devices. */
  Accelerators.@Nullable Offload offload;

  JobContext(
      Namespace namespace,
      Plan plan,
      Class<? extends VertexProgram> program,
      StoredGraph graph,
      WorkerHost host,
      Stop stop) {
    this.plan = plan;
    this.program = program;
    this.graph = graph;
    this.namespace = namespace;
    this.host = host;
    this.stop = stop;
    this.topology = new Topology(graph);
    this.history = new ChangeHistory(namespace, topology);
    this.facts = factsOf(topology);
    this.prototype = newInstance(new Cursor(facts));
    this.inputs = new PropertyInputs(namespace, prototype.fields(), graph.cache());
    this.edgeFields = new EdgeFields(inputs);
    this.sharedFields = new SharedFields(prototype.fields(), inputs, graph.vertexCount());
    WordRules rules =
        ProgramFailure.guard(
            program,
            "before the first superstep",
            () -> WordRules.of(prototype.program(), plan.tactics().allows(Technique.FRESH_LOOPS)));
    this.office =
        new PostOffice(
            namespace,
            graph,
            plan,
            rules,
            host.team(),
            host.arrays(),
            new MailBudget(program.getSimpleName(), plan.mailBytes()));
    this.router = new Router(graph, plan.tactics(), office.usesEdges());
  }

  public static Cursor.GraphFacts factsOf(Topology graph) {
    return new Cursor.GraphFacts(
        graph.vertices(),
        graph.edges(),
        graph.stored().header().directed(),
        graph.minWeight(),
        graph::idOf,
        graph::nameOf);
  }

  void catchUp(@Nullable Journal changes) {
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
    } else if (stop.reason().isPresent()) {
      return stop.reason().get();
    }
    return new ProgramFailure(program, when, failure);
  }

  Plan plan() {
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

  Team team() {
    return host.team();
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

  Topology topology() {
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

  Stop stop() {
    return stop;
  }
}
