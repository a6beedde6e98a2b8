package io.cruet.graph.internal.query;

import io.cruet.graph.Property;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.cache.WordWriter;
import io.cruet.graph.internal.storage.property.StoredColumn;
import io.cruet.store.Lease;
import io.cruet.store.internal.TransferDirection;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open property whose column is read and written through an explorer's cache. */
final class CachedProperty implements Property {
  final StoredColumn column;
  final StoredGraph graph;

  private final BlockArray<long[]> blocks;
  private final WordWriter writer;
  private final boolean cachesReads;
  private final @Nullable Lease lease;
  private final Consumer<CachedProperty> onClose;
  private final AtomicBoolean closed = new AtomicBoolean();

  CachedProperty(
      StoredColumn column,
      StoredGraph graph,
      boolean cachesReads,
      @Nullable Lease lease,
      Consumer<CachedProperty> onClose) {
    this.column = column;
    this.graph = graph;
    this.blocks = new BlockArray<>(column.words(), graph.cache());
    this.writer = new WordWriter(blocks, graph.cache());
    // Nobody else can write meanwhile, so a writer's copy is never stale.
    this.cachesReads = cachesReads || lease != null;
    this.lease = lease;
    this.onClose = onClose;
  }

  @Override
  public PropertyInfo info() {
    return column.info();
  }

  BlockCursor<long[]> cursor() {
    return blocks.cursor();
  }

  void checkOpen() {
    if (closed.get()) {
      throw new IllegalStateException("the property " + Quoting.of(info().name()) + " is closed");
    }
  }

  long get(BlockCursor<long[]> cursor, long index) {
    return cachesReads ? BlockCursor.longAt(cursor, index) : column.wordAt(index);
  }

  void set(BlockCursor<long[]> cursor, long index, long word, boolean mayWait) {
    checkWritable();
    writer.set(cursor, index, word, mayWait);
  }

  private void checkWritable() {
    if (lease == null) {
      throw new IllegalStateException(
          "the property "
              + Quoting.of(info().name())
              + " is open for reading; use writableProperty");
    }
  }

  /** Immediately copies a range of words between the store and the cached blocks. */
  void force(TransferDirection direction, BlockCursor<long[]> cursor, long from, long to) {
    if (direction == TransferDirection.WRITE) {
      checkWritable();
    } else if (lease != null || !cachesReads) {
      return;
    }
    for (long index = from; index < to; index = cursor.end()) {
      int at = cursor.seek(index);
      int count = (int) (Math.min(to, cursor.end()) - index);
      if (direction == TransferDirection.READ) {
        column.wordMapping().read(index, cursor.array(), at, count);
      } else {
        column.wordMapping().write(index, cursor.array(), at, count);
      }
    }
  }

  @Override
  public void flush() {
    writer.flush();
  }

  @Override
  public void refresh() {
    if (lease == null) {
      blocks.forget();
    }
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      try (lease) {
        flush();
      } finally {
        blocks.forget();
        onClose.accept(this);
      }
    }
  }
}
