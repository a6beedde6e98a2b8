package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Seat;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.objects.MailBudget;
import io.cruet.worker.internal.objects.Payloads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A worker's end of the mailbox matrix for one job: what its partitions and threads share. */
public final class PostOffice implements AutoCloseable {
  private static final int BUFFER_WORDS = 1 << 12;

  private final Namespace job;
  private final StoredGraph graph;
  private final WordRules rules;
  private final Team team;
  private final WordArrays arrays;
  private final MailBudget budget;
  private final List<Outbox> outboxes = new CopyOnWriteArrayList<>();
  private Slices slices;
  private final Piles piles;
  private final List<Board> boards;
  private final PerThread<long[]> buffers;
  private final Payloads payloads;

  /** By region, the rows of this step and of the one before, as a partition has two in turn. */
  private final Map<String, RowReader> readers = new HashMap<>();

  private final List<RowReader> earlier = new ArrayList<>();
  private boolean boardsLoaded;

  private final List<RowReader> rows = new ArrayList<>();
  private List<Row> posted = List.of();
  private final Batch incoming = new Batch();

  public PostOffice(
      Namespace job,
      StoredGraph graph,
      int partitions,
      WordRules rules,
      Team team,
      WordArrays arrays,
      MailBudget budget) {
    this.budget = budget;
    this.arrays = arrays;
    this.job = job;
    this.graph = graph;
    this.rules = rules;
    this.team = team;
    this.slices = Slices.of(graph.vertexCount(), partitions);
    this.piles = new Piles(slices, rules, arrays);
    this.boards =
        List.of(new Board(graph, Direction.OUT, arrays), new Board(graph, Direction.IN, arrays));
    this.buffers = new PerThread<>(team, thread -> new long[BUFFER_WORDS]);
    this.payloads = new Payloads(job);
  }

  public Outbox newOutbox() {
    Outbox outbox = new Outbox(graph, slices, rules, piles, budget);
    outboxes.add(outbox);
    return outbox;
  }

  /** Makes room for mail to vertices that the job has added. No thread may be sending meanwhile. */
  public void cover(int idLimit) {
    if (!slices.covering(idLimit).equals(slices)) {
      slices = slices.covering(idLimit);
      piles.cover(slices);
      outboxes.forEach(outbox -> outbox.cover(slices));
    }
  }

  public Mail newMail() {
    return rules.combines() ? new CombinedMail(this) : new ListedMail(this);
  }

  public Inbox newInbox(Span span) {
    return new Inbox(span, this, team);
  }

  public RowWriter newRowWriter(Seat seat) {
    return new RowWriter(seat, job, this, team);
  }

  /**
   * Opens the rows that were posted for a superstep. As in Gemini's ring, they are read in turn
   * from the one after this worker's own, so that workers do not all ask for the same memory at
   * once.
   */
  public void open(List<Row> latest, int ownPartition) {
    posted = new ArrayList<>(latest);
    posted.sort(
        Comparator.comparingInt(
            row -> Math.floorMod(row.partition() - ownPartition - 1, Plan.MAX_PARTITIONS + 1)));
    List<RowReader> unused = new ArrayList<>(earlier);
    earlier.clear();
    earlier.addAll(rows);
    rows.clear();
    payloads.close();
    boardsLoaded = false;
    for (Row row : posted) {
      RowReader reader =
          readers.computeIfAbsent(
              row.region(), name -> new RowReader(job.open(name, ElementType.LONG)));
      unused.remove(reader);
      reader.refresh(row, incoming);
      rows.add(reader);
      if (row.payload() != null) {
        payloads.open(row.partition(), row.payload());
      }
    }
    for (RowReader reader : unused) {
      readers.remove(reader.name());
      reader.close();
    }
    incoming.await();
  }

  /** Returns the open rows' bulletins of one kind, without those that are empty. */
  public List<long[]> bulletins(Function<Row, Row.Bulletin> kind) {
    List<long[]> found = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Row.Bulletin bulletin = kind.apply(posted.get(i));
      if (bulletin.length() > 0) {
        long[] words = new long[bulletin.length()];
        rows.get(i).mapping().read(bulletin.start(), words, 0, words.length);
        found.add(words);
      }
    }
    return found;
  }

  /** Starts fetching the open rows' mail for some ids, and then their broadcasts. */
  public void prefetch(int start, int end) {
    rows.forEach(row -> row.prefetch(start >>> slices.shift(), ((end - 1) >> slices.shift()) + 1));
    if (!boardsLoaded) {
      boardsLoaded = true;
      boards.forEach(board -> board.load(rows, team, incoming));
    }
  }

  /** Waits until the boards are whole. */
  public void awaitBoards() {
    incoming.await();
  }

  Board board(Direction direction) {
    return boards.get(direction == Direction.OUT ? 0 : 1);
  }

  public MailBudget budget() {
    return budget;
  }

  /** Returns whether there are broadcasts to pull, so that any vertex may have mail. */
  public boolean isPulling() {
    return boards.get(0).active || boards.get(1).active;
  }

  /** Returns whether the program has an edge function for its words. */
  public boolean usesEdges() {
    return rules.usesEdges();
  }

  public Payloads payloads() {
    return payloads;
  }

  StoredGraph graph() {
    return graph;
  }

  WordRules rules() {
    return rules;
  }

  WordArrays arrays() {
    return arrays;
  }

  Slices slices() {
    return slices;
  }

  Piles piles() {
    return piles;
  }

  List<Board> boards() {
    return boards;
  }

  List<RowReader> rows() {
    return rows;
  }

  long[] buffer(int thread) {
    return buffers.get(thread);
  }

  @Override
  public void close() {
    payloads.close();
    readers.values().forEach(RowReader::close);
  }
}
