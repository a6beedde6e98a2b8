package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Row;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.objects.Payloads;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
  private final Slices slices;
  private final Piles piles;
  private final List<Board> boards;
  private final PerThread<long[]> buffers;
  private final Payloads payloads;

  /** By partition and then area. */
  private final @Nullable RowReader[] readers;

  private final List<RowReader> rows = new ArrayList<>();

  public PostOffice(
      Namespace job,
      StoredGraph graph,
      int partitions,
      WordRules rules,
      Team team,
      WordArrays arrays) {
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
    return new Outbox(graph, slices, rules, piles);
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

  /** Opens the rows that were posted for a superstep, and puts their broadcasts on the boards. */
  public void open(int superstep, List<Row> posted) {
    rows.clear();
    payloads.close();
    for (Row row : posted) {
      int at = 2 * row.partition() + (superstep & 1);
      RowReader reader = readers[at];
      if (reader == null || !reader.name().equals(row.region())) {
        if (reader != null) {
          reader.close();
        }
        reader = new RowReader(job.open(row.region(), ElementType.LONG), slices);
        readers[at] = reader;
      }
      reader.index.read(reader.mapping());
      rows.add(reader);
      if (row.payload() != null) {
        payloads.open(row.partition(), row.payload());
      }
    }
    boards.forEach(board -> board.load(rows, team));
  }

  /** Returns whether there are broadcasts to pull, so that any vertex may have mail. */
  public boolean isPulling() {
    return boards.get(0).active || boards.get(1).active;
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
