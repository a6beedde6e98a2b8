package io.cruet.worker.internal.exchange;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.SparseIndex;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.OutboxRef;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.message.CombineBuffers;
import io.cruet.worker.internal.message.CombinedMessages;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.ListedMessages;
import io.cruet.worker.internal.message.MessageLoops;
import io.cruet.worker.internal.message.MessageReader;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.message.Slices;
import io.cruet.worker.internal.objects.MessageBudget;
import io.cruet.worker.internal.objects.PayloadReader;
import io.cruet.worker.internal.route.BroadcastBuffer;
import io.cruet.worker.internal.route.BroadcastSnapshot;
import io.cruet.worker.internal.route.BroadcastTable;
import io.cruet.worker.internal.route.ConvergenceTracker;
import io.cruet.worker.internal.state.ArrayPool;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A worker's end of the mailbox matrix for one job: what its partitions and threads share. */
public final class MessageExchange implements AutoCloseable {
  private static final int BUFFER_WORDS = 1 << 12;

  private final Namespace job;
  private final StoredGraph graph;
  private final MessageLoops rules;
  private final ExecutionStrategy strategy;

  /**
   * Whether one partition has every stored vertex, and nobody else will ever read its broadcasts.
   */
  private final boolean alone;

  private final WorkCounters counters = new WorkCounters();
  private final @Nullable ConvergenceTracker convergence;
  private int idLimit;
  private final ThreadPool pool;
  private final ArrayPool arrays;
  private final MessageBudget budget;
  private final List<Outbox> outboxes = new CopyOnWriteArrayList<>();
  private Slices slices;
  private final CombineBuffers combineBuffers;
  private final List<BroadcastTable> tables;
  private final PerThread<long[]> buffers;
  private final PayloadReader payloads;

  /** By region, the rows of this step and of the one before, as a partition has two in turn. */
  private final Map<String, RowReader> rowReaders = new HashMap<>();

  private final List<RowReader> earlier = new ArrayList<>();

  /**
   * The vertices for which the boards have been loaded in this superstep, and were in the one
   * before.
   */
  private @Nullable VertexSpan readers;

  private @Nullable VertexSpan earlierReaders;
  private boolean boardsReady;

  private final List<RowReader> rows = new ArrayList<>();
  private List<OutboxRef> posted = List.of();
  private final Batch incoming = new Batch();

  public MessageExchange(
      Namespace job,
      StoredGraph graph,
      JobPlan plan,
      MessageLoops rules,
      ThreadPool pool,
      ArrayPool arrays,
      MessageBudget budget) {
    this.budget = budget;
    this.arrays = arrays;
    this.job = job;
    this.graph = graph;
    this.rules = rules;
    this.pool = pool;
    this.strategy = plan.strategy();
    this.alone = plan.partitions() == 1 && !plan.versioned() && strategy.allows(Technique.SHORTCUT);
    this.idLimit = graph.vertexCount();
    this.convergence =
        strategy.insistsOn(Technique.FINISH_EARLY) ? new ConvergenceTracker(graph) : null;
    this.slices = Slices.of(graph.vertexCount(), plan.partitions() + 1);
    this.combineBuffers = new CombineBuffers(slices, rules, arrays);
    this.tables =
        List.of(new BroadcastTable(this, Direction.OUT), new BroadcastTable(this, Direction.IN));
    this.buffers = new PerThread<>(pool, thread -> new long[BUFFER_WORDS]);
    this.payloads = new PayloadReader(job);
  }

  public Outbox newOutbox() {
    Outbox outbox = new Outbox(graph, slices, rules, combineBuffers, budget);
    outboxes.add(outbox);
    return outbox;
  }

  /** Makes room for mail to vertices that the job has added. No thread may be sending meanwhile. */
  public void cover(int idLimit) {
    this.idLimit = Math.max(this.idLimit, idLimit);
    if (!slices.covering(idLimit).equals(slices)) {
      slices = slices.covering(idLimit);
      combineBuffers.cover(slices);
      outboxes.forEach(outbox -> outbox.cover(slices));
    }
  }

  public MessageReader newMail(WorkCounters own) {
    return rules.combines() ? new CombinedMessages(this, own) : new ListedMessages(this, own);
  }

  public BroadcastBuffer newBroadcasts(VertexSpan span, Direction direction) {
    return new BroadcastBuffer(
        span, direction, arrays, !alone && strategy.allows(Technique.CHANGES_ONLY));
  }

  public Inbox newInbox(VertexSpan span, long[] finished) {
    return new Inbox(span, finished, this, pool);
  }

  public RowWriter newRowWriter(PartitionAttempt attempt) {
    return new RowWriter(attempt, job, this, pool);
  }

  /**
   * Opens the rows that were posted for a superstep. As in Gemini's ring, they are read in turn
   * from the one after this worker's own, so that workers do not all ask for the same memory at
   * once.
   */
  public void open(Step step, int ownPartition) {
    earlierReaders = step.wake() == Step.Wake.ALL ? null : readers;
    readers = null;
    posted = new ArrayList<>(step.rows());
    posted.sort(
        Comparator.comparingInt(
            row -> Math.floorMod(row.partition() - ownPartition - 1, JobPlan.MAX_PARTITIONS + 1)));
    List<RowReader> unused = new ArrayList<>(earlier);
    earlier.clear();
    earlier.addAll(rows);
    rows.clear();
    payloads.startSuperstep();

    for (OutboxRef row : posted) {
      RowReader reader =
          rowReaders.computeIfAbsent(
              row.region(), name -> new RowReader(job.open(name, ElementType.LONG)));
      unused.remove(reader);
      reader.refresh(row, incoming);
      rows.add(reader);
      if (row.payload() != null) {
        payloads.open(row.partition(), row.payload());
      }
    }
    for (RowReader reader : unused) {
      rowReaders.remove(reader.name());
      reader.close();
    }
    incoming.await();
  }

  /** Returns the open rows' bulletins of one kind, without those that are empty. */
  public List<long[]> bulletins(Function<OutboxRef, OutboxRef.SharedSection> kind) {
    List<long[]> found = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      OutboxRef.SharedSection section = kind.apply(posted.get(i));
      if (section.length() > 0) {
        long[] words = new long[section.length()];
        rows.get(i).mapping().read(section.start(), words, 0, words.length);
        found.add(words);
      }
    }
    return found;
  }

  /** Starts fetching the open rows' mail for some ids, and then their broadcasts. */
  public void prefetch(int start, int end) {
    rows.forEach(row -> row.prefetch(start >>> slices.shift(), ((end - 1) >> slices.shift()) + 1));
    VertexSpan span =
        strategy.cutsVertices()
            ? new VertexSpan(0, graph.vertexCount())
            : new VertexSpan(start, Math.min(end, graph.vertexCount()));
    if (span.start() < span.end() && !span.equals(readers)) {
      readers = span;
      boardsReady = false;
      tables.forEach(table -> table.load(rows, span, incoming));
    }
  }

  /** Returns whether words may still be on their way to a board. */
  public boolean isLoading() {
    return readers != null && !boardsReady;
  }

  /** Waits until the boards are whole. */
  public void awaitBoards() {
    incoming.await();
    if (!boardsReady && readers != null) {
      boardsReady = true;
      for (BroadcastTable table : tables) {
        if (table.active && table.sweep != null) {
          table.sweep.run(readers);
        }
      }
      if (convergence != null) {
        convergence.begin(
            isPulling() && tables.stream().allMatch(table -> !table.active || table.full),
            readers.equals(earlierReaders));
      }
    }
  }

  /**
   * Makes the broadcasts of a partition that has every vertex the next superstep's board, with no
   * row between.
   */
  public void adopt(BroadcastBuffer all, long edges) {
    board(all.direction).adopt(all, edges);
  }

  public BroadcastTable board(Direction direction) {
    return tables.get(direction == Direction.OUT ? 0 : 1);
  }

  public MessageBudget budget() {
    return budget;
  }

  /** Sets the bit in {@code due} of each group of a span that may have mail to pull. */
  public void markPullers(VertexSpan span, long[] due) {
    for (BroadcastTable table : tables) {
      if (table.active && span.start() < span.end()) {
        SparseIndex index = requireNonNull(table.footprint).index;
        for (int word = 0; word < due.length; word++) {
          long groups =
              VertexSpan.bits(
                  Math.max(span.firstGroup(), word << 6),
                  Math.min(span.groups(), (word << 6) + 64));
          due[word] |=
              index == null ? groups : groups & index.groupsAround(span.base() + (word << 12));
        }
        if (index != null) {
          counters.note(WorkCounters.Counter.INDEXED_STEPS);
        }
      }
    }
  }

  public Optional<BroadcastSnapshot> posted(Direction direction) {
    return Optional.ofNullable(board(direction).forDevices);
  }

  /** Returns whether there are broadcasts to pull. */
  public boolean isPulling() {
    return tables.get(0).active || tables.get(1).active;
  }

  /** Returns whether the program has a combiner for its words. */
  public boolean combines() {
    return rules.combines();
  }

  /** Returns the counts of the partition that is running. Only the first thread may add to them. */
  public WorkCounters counters() {
    return counters;
  }

  public boolean isAlone() {
    return alone;
  }

  public ExecutionStrategy strategy() {
    return strategy;
  }

  public ThreadPool pool() {
    return pool;
  }

  public @Nullable ConvergenceTracker convergence() {
    return convergence;
  }

  public int idLimit() {
    return idLimit;
  }

  public List<Outbox> outboxes() {
    return outboxes;
  }

  /** Returns whether the program has an edge function for its words. */
  public boolean usesEdges() {
    return rules.usesEdges();
  }

  public PayloadReader payloads() {
    return payloads;
  }

  public StoredGraph graph() {
    return graph;
  }

  public MessageLoops rules() {
    return rules;
  }

  public ArrayPool arrays() {
    return arrays;
  }

  public Slices slices() {
    return slices;
  }

  public CombineBuffers combineBuffers() {
    return combineBuffers;
  }

  public List<BroadcastTable> tables() {
    return tables;
  }

  public List<RowReader> rows() {
    return rows;
  }

  public long[] buffer(int thread) {
    return buffers.get(thread);
  }

  @Override
  public void close() {
    payloads.close();
    rowReaders.values().forEach(RowReader::close);
  }
}
