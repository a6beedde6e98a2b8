package io.cruet.worker.internal;

import io.cruet.api.PartitionView;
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
import io.cruet.worker.internal.exchange.MessageExchange;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.message.MessageLoops;
import io.cruet.worker.internal.objects.MessageBudget;
import io.cruet.worker.internal.pull.BroadcastTables;
import io.cruet.worker.internal.route.RouteChooser;
import io.cruet.worker.internal.state.ArrayPool;
import io.cruet.worker.internal.state.EdgeFields;
import io.cruet.worker.internal.state.PropertyInputs;
import io.cruet.worker.internal.state.SharedFields;
import org.jspecify.annotations.Nullable;

/** What all of a worker's partitions and threads share during one job. */
public final class JobContext {
  private final JobPlan plan;
  private final Class<? extends VertexProgram> program;
  private final StoredGraph graph;
  private final Namespace namespace;
  private final WorkerHost host;
  private final ProgramInstance prototype;
  private final MessageContext messages;
  private final BroadcastTables tables;
  private final MessageExchange exchange;
  private final MutableTopology topology;
  private final MutationHistory history;
  private final SharedFields sharedFields;
  private final PropertyInputs inputs;
  private final EdgeFields edgeFields;
  private final CancellationToken cancellation;
  private final RouteChooser chooser;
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
    MessageLoops loops =
        ProgramFailure.guard(
            program,
            "before the first superstep",
            () ->
                MessageLoops.of(
                    prototype.program(), plan.strategy().allows(Technique.FRESH_LOOPS)));
    this.messages =
        new MessageContext(
            graph,
            plan,
            loops,
            host.pool(),
            host.arrays(),
            new MessageBudget(program.getSimpleName(), plan.mailBytes()));
    this.tables = new BroadcastTables(messages);
    this.exchange = new MessageExchange(namespace, messages, tables);
    this.chooser = new RouteChooser(graph, plan.strategy(), messages.usesEdges());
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

  public ProgramInstance newInstance(Cursor cursor) {
    return new ProgramInstance(program).attach(plan.parameters(), cursor);
  }

  /**
   * Returns the program object that supplies the combiner and the edge function. It has no current
   * vertex or superstep, so they cannot tell whether messages are pushed or pulled.
   */
  public ProgramInstance prototype() {
    return prototype;
  }

  public boolean usesObjects() {
    return prototype.program() instanceof Vertex;
  }

  /** Returns what to throw for a failure while the program's code was being run. */
  public RuntimeException blame(Throwable failure, String when) {
    if (failure instanceof OutOfMemoryError error) {
      throw error;
    } else if (failure instanceof StoreException || failure instanceof ProgramFailure) {
      return (RuntimeException) failure;
    } else if (cancellation.reason().isPresent()) {
      return cancellation.reason().get();
    }
    return new ProgramFailure(program, when, failure);
  }

  public JobPlan plan() {
    return plan;
  }

  public Class<? extends VertexProgram> program() {
    return program;
  }

  public StoredGraph graph() {
    return graph;
  }

  public Namespace namespace() {
    return namespace;
  }

  public ThreadPool pool() {
    return host.pool();
  }

  Accelerators accelerators() {
    return host.accelerators();
  }

  public ArrayPool arrays() {
    return host.arrays();
  }

  public MessageContext messages() {
    return messages;
  }

  public MessageBudget budget() {
    return messages.budget();
  }

  public BroadcastTables tables() {
    return tables;
  }

  public MessageExchange exchange() {
    return exchange;
  }

  public RouteChooser chooser() {
    return chooser;
  }

  public Cursor.GraphFacts facts() {
    return facts;
  }

  public MutableTopology topology() {
    return topology;
  }

  public SharedFields sharedFields() {
    return sharedFields;
  }

  public PropertyInputs inputs() {
    return inputs;
  }

  public EdgeFields edgeFields() {
    return edgeFields;
  }

  public CancellationToken cancellation() {
    return cancellation;
  }

  /** Returns whether the program overrides the partition hook of that name. */
  boolean hasHook(String name) {
    try {
      return program.getMethod(name, PartitionView.class).getDeclaringClass()
          != VertexProgram.class;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("VertexProgram has no hook " + name, e);
    }
  }
}
