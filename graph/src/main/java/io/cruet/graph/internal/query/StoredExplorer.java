package io.cruet.graph.internal.query;

import io.cruet.graph.BadInputException;
import io.cruet.graph.CacheCounts;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.Property;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.Queries;
import io.cruet.graph.VertexHandle;
import io.cruet.graph.VertexRange;
import io.cruet.graph.VertexView;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.property.PendingColumn;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.graph.internal.storage.property.PropertySnapshot;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.graph.internal.storage.property.RegionCopier;
import io.cruet.graph.internal.storage.property.StoredColumn;
import io.cruet.store.Lease;
import io.cruet.store.Namespace;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Explorer} of a stored graph. It has its own cache, and opens the graph's regions for
 * itself.
 */
public final class StoredExplorer implements Explorer {
  private final StoredGraph graph;
  private final PropertyTable table;
  private final CacheOptions options;
  private final StoredQueries queries;
  private final Runnable persist;
  private final Runnable onClose;
  private final Set<CachedProperty> open = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean closed = new AtomicBoolean();

  /**
   * Opens the graph in a namespace.
   *
   * @param persist waits until changes are on disk, if they are kept there
   */
  public StoredExplorer(
      Namespace namespace, CacheOptions options, int threads, Runnable persist, Runnable onClose) {
    this.graph = new StoredGraph(namespace, ClockCache.of(options), threads);
    this.table = new PropertyTable(namespace, graph.header());
    this.options = options;
    this.queries = new StoredQueries(graph, table);
    this.persist = persist;
    this.onClose = onClose;
  }

  private void checkOpen() {
    if (closed.get()) {
      throw new IllegalStateException("the explorer is closed");
    }
  }

  @Override
  public GraphInfo info() {
    return graph.header();
  }

  @Override
  public long idOf(String name) {
    checkOpen();
    try (NameCursor names = graph.names().cursor()) {
      return names.find(name);
    }
  }

  @Override
  public VertexHandle vertex(long id) {
    checkOpen();
    return new StoredVertexHandle(graph, options.writeBack()).moveTo(id);
  }

  @Override
  public VertexRange<VertexView> range(long from, long to) {
    return range(from, to, handle -> handle);
  }

  @Override
  public VertexRange<VertexHandle> writingRange(long from, long to) {
    return range(from, to, handle -> handle);
  }

  private <V extends VertexView> VertexRange<V> range(
      long from, long to, Function<StoredVertexHandle, V> as) {
    checkOpen();
    if (from < 0 || from > to || to > graph.vertexCount()) {
      throw new BadInputException(
          "the range from "
              + from
              + " up to "
              + to
              + " is not within the ids, which run from 0 up to "
              + graph.vertexCount());
    }
    StoredVertexHandle handle = new StoredVertexHandle(graph, true);
    return new VertexRange<>() {
      @Override
      public Iterator<V> iterator() {
        return new Iterator<>() {
          private long next = from;

          @Override
          public boolean hasNext() {
            if (next == to) {
              close();
            }
            return next < to;
          }

          @Override
          public V next() {
            if (next == to) {
              throw new NoSuchElementException("the range has ended");
            }
            return as.apply(handle.moveTo(next++));
          }
        };
      }

      @Override
      public void close() {
        handle.flushWritten();
        handle.close();
      }
    };
  }

  @Override
  public List<PropertyInfo> properties() {
    checkOpen();
    try (PropertySnapshot now = table.current()) {
      return now.infos();
    }
  }

  @Override
  public Property property(String name) {
    return open(name, null);
  }

  @Override
  public Property writableProperty(PropertyInfo wanted) {
    checkOpen();
    if (wanted.type() == PropertyType.TEXT) {
      throw new BadInputException(
          "text is written as a whole column, by --properties or run --save, and not through a"
              + " handle");
    }
    Lease lease = table.lease(wanted.name());
    try (PropertySnapshot now = table.current()) {
      Optional<StoredColumn> found = now.find(wanted.name());
      if (found.isEmpty()) {
        table.publish(
            List.of(
                new PendingColumn(
                    wanted,
                    0,
                    (words, text) ->
                        RegionCopier.fill(
                            words,
                            table.lengthOf(wanted),
                            PropertyEncoding.absent(wanted.type())))));
      } else if (!found.get().checkOn(wanted.onEdges()).info().equals(wanted)) {
        throw found.get().mismatch("the type " + PropertyEncoding.nameOf(wanted.type()));
      }
      return open(
          wanted.name(),
          () -> {
            try (lease) {
              table.touch();
            }
            persist.run();
          });
    } catch (RuntimeException e) {
      lease.close();
      throw e;
    }
  }

  private Property open(String name, @Nullable Lease lease) {
    checkOpen();
    PropertySnapshot snapshot = table.current();
    try {
      CachedProperty property =
          new CachedProperty(
              snapshot.column(name),
              graph,
              options.readCaching(),
              lease,
              closing -> {
                open.remove(closing);
                snapshot.close();
              });
      open.add(property);
      return property;
    } catch (RuntimeException e) {
      snapshot.close();
      throw e;
    }
  }

  @Override
  public void dropProperty(String name) {
    checkOpen();
    table.remove(name);
    persist.run();
  }

  @Override
  public Queries queries() {
    checkOpen();
    return queries;
  }

  @Override
  public CacheCounts cacheCounts() {
    return graph.cache().counts();
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      try (graph;
          table;
          queries) {
        List.copyOf(open).forEach(Property::close);
      } finally {
        onClose.run();
      }
    }
  }
}
