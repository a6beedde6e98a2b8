package io.cruet.worker.internal.exchange;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.Step;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.message.PairSource;
import io.cruet.worker.internal.objects.PayloadReader;
import io.cruet.worker.internal.pull.BroadcastTables;
import io.cruet.worker.internal.state.SharedFields;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A worker's end of the mailbox matrix for one job. It opens the rows that were written in the last
 * superstep, and fetches from them what the worker's partitions need.
 */
public final class MessageExchange implements AutoCloseable {
  private final Namespace job;
  private final MessageContext context;
  private final BroadcastTables tables;
  private final BroadcastFetcher outward;
  private final BroadcastFetcher inward;
  private final PayloadReader payloads;
  private final Batch incoming = new Batch();

  /**
   * By region, the rows of this step and of the one before, as a partition alternates between two
   * regions.
   */
  private final Map<String, RowReader> rowReaders = new HashMap<>();

  private final List<RowReader> earlier = new ArrayList<>();
  private final List<RowReader> rows = new ArrayList<>();
  private List<RowRef> posted = List.of();

  /**
   * The vertices for which the tables have been loaded in this superstep, and were in the one
   * before.
   */
  private @Nullable VertexSpan readers;

  private @Nullable VertexSpan earlierReaders;
  private boolean tablesReady;

  public MessageExchange(Namespace job, MessageContext context, BroadcastTables tables) {
    this.job = job;
    this.context = context;
    this.tables = tables;
    this.outward = new BroadcastFetcher(context, tables.along(Direction.OUT));
    this.inward = new BroadcastFetcher(context, tables.along(Direction.IN));
    this.payloads = new PayloadReader(job);
  }

  public RowWriter newRowWriter(PartitionAttempt attempt) {
    return new RowWriter(attempt, job, context, this);
  }

  BroadcastFetcher fetcher(Direction direction) {
    return direction == Direction.OUT ? outward : inward;
  }

  /**
   * Opens the rows that were written for a superstep. As in Gemini's ring, they are read in turn
   * from the one after this worker's own, so that workers do not all ask for the same memory at
   * once.
   */
  public void open(Step step, int ownPartition) {
    earlierReaders = step.wake() == Step.Wake.ALL ? null : readers;
    readers = null;
    if (step.rows().isEmpty() && rowReaders.isEmpty()) {
      return;
    }
    posted = new ArrayList<>(step.rows());
    posted.sort(
        Comparator.comparingInt(
            row -> Math.floorMod(row.partition() - ownPartition - 1, JobPlan.MAX_PARTITIONS + 1)));
    List<RowReader> unused = new ArrayList<>(earlier);
    earlier.clear();
    earlier.addAll(rows);
    rows.clear();
    payloads.startSuperstep();
    for (RowRef row : posted) {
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

  /** Gives the worker's copy of the shared fields the new values in the open rows. */
  public void updateSharedFields(SharedFields fields, int idLimit) {
    for (int i = 0; i < rows.size(); i++) {
      RowRef.SharedSection section = posted.get(i).shared();
      if (section.length() > 0) {
        long[] updates = new long[section.length()];
        rows.get(i).mapping().read(section.start(), updates, 0, updates.length);
        fields.apply(updates, updates.length, idLimit);
      }
    }
  }

  /** Starts fetching the open rows' messages for some ids, and then their broadcasts. */
  public void prefetch(int start, int end) {
    int shift = context.slices().shift();
    for (RowReader row : rows) {
      row.prefetch(start >>> shift, ((end - 1) >> shift) + 1);
    }
    int vertices = context.graph().vertexCount();
    VertexSpan span =
        context.strategy().cutsVertices()
            ? new VertexSpan(0, vertices)
            : new VertexSpan(start, Math.min(end, vertices));
    if (span.start() < span.end() && !span.equals(readers)) {
      readers = span;
      tablesReady = false;
      outward.load(rows, span, incoming);
      inward.load(rows, span, incoming);
    }
  }

  /** Returns whether words may still be on their way to a table. */
  public boolean isLoading() {
    return readers != null && !tablesReady;
  }

  /** Waits until the tables are whole. */
  public void awaitTables() {
    if (!rows.isEmpty()) {
      incoming.await();
    }
    if (!tablesReady && readers != null) {
      tablesReady = true;
      tables.prepare(readers, readers.equals(earlierReaders));
    }
  }

  public List<? extends PairSource> rows() {
    return rows;
  }

  public PayloadReader payloads() {
    return payloads;
  }

  @Override
  public void close() {
    payloads.close();
    rowReaders.values().forEach(RowReader::close);
  }
}
