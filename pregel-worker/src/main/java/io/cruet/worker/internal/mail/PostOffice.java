package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Row;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.objects.MailBudget;
import io.cruet.worker.internal.objects.Payloads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /** By partition and then area. */
  private final @Nullable RowReader[] readers;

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
    this.payloads = new Payloads(job, partitions);
    this.readers = new RowReader[2 * partitions];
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

  public RowWriter newRowWriter(int partition) {
    return new RowWriter(partition, job, this, team);
  }

  /**
   * Opens the rows that were posted for a superstep. As in Gemini's ring, they are read in turn
   * from the one after this worker's own, so that workers do not all ask for the same memory at
   * once.
   */
  public void open(int superstep, List<Row> latest, int ownPartition) {
    posted = new ArrayList<>(latest);
    posted.sort(
        Comparator.comparingInt(
            row -> Math.floorMod(row.partition() - ownPartition - 1, readers.length)));
    rows.clear();
    payloads.close();
    for (Row row : posted) {
      int at = 2 * row.partition() + (superstep & 1);
      RowReader reader = readers[at];
      if (reader == null || !reader.name().equals(row.region())) {
        if (reader != null) {
          reader.close();
        }
        reader = new RowReader(job.open(row.region(), ElementType.LONG));
        readers[at] = reader;
      }
      reader.refresh(row, incoming);
      rows.add(reader);
      if (row.payload() != null) {
        payloads.open(row.partition(), row.payload());
      }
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
    boards.forEach(board -> board.load(rows, team, incoming));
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
    Stream.of(readers).filter(Objects::nonNull).forEach(RowReader::close);
  }
}
