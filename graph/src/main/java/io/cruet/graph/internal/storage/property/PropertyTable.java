package io.cruet.graph.internal.storage.property;

import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.store.ElementType;
import io.cruet.store.Lease;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.StoreException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client's access to a graph's properties: it lists, leases, publishes and removes them. This
 * class is thread-safe.
 */
public final class PropertyTable implements AutoCloseable {
  public static final int MAX_PROPERTIES = 256;

  private static final int MAX_NAME = 100;
  private static final int MAX_TRIES = 100;
  private static final String LOCK = "properties";

  private final Namespace graph;
  private final GraphHeader header;
  private @Nullable PropertySnapshot latest;

  public PropertyTable(Namespace graph, GraphHeader header) {
    this.graph = graph;
    this.header = header;
  }

  public static String checkName(String name) {
    if (name.isBlank()
        || name.length() > MAX_NAME
        || name.codePoints()
            .anyMatch(
                c ->
                    Character.isISOControl(c)
                        || c == '/'
                        || Character.getType(c) == Character.SURROGATE)) {
      throw new BadInputException(
          "a property's name has 1 to "
              + MAX_NAME
              + " characters, with no slash or control character, unlike "
              + Quoting.of(name));
    }
    return name;
  }

  /** Returns how many words a property has. */
  public long lengthOf(PropertyInfo info) {
    return info.onEdges() ? header.arcs() : header.vertices();
  }

  /** Returns a snapshot of the current properties, which the caller must close. */
  public PropertySnapshot current() {
    for (int tries = 1; ; tries++) {
      long number = PropertyManifest.latest(graph);
      try {
        return atLeast(number);
      } catch (StoreException e) {
        // A newer manifest may have come since the list was read.
        if (e.reason() != StoreException.Reason.MISSING
            || tries == MAX_TRIES
            || PropertyManifest.latest(graph) == number) {
          throw e;
        }
      }
    }
  }

  private synchronized PropertySnapshot atLeast(long number) {
    if (latest == null || latest.number() < number) {
      PropertySnapshot newer = new PropertySnapshot(graph, PropertyManifest.read(graph, number));
      close();
      latest = newer;
    }
    return latest.share();
  }

  /** Closes columns that have been replaced or dropped, so that their memory can be freed. */
  public void dropStale() {
    current().close();
  }

  /** Acquires the exclusive right to write, replace or remove a property. */
  public Lease lease(String name) {
    return graph
        .lease(PropertyManifest.PREFIX + checkName(name))
        .orElseThrow(
            () ->
                new BadInputException(
                    "another client or job is writing the property "
                        + Quoting.of(name)
                        + "; wait for it, or choose another name"));
  }

  /** Atomically adds or replaces columns. The caller must hold their leases. */
  public void publish(List<PendingColumn> pendingColumns) {
    revise(
        columns -> {
          for (PendingColumn pending : pendingColumns) {
            String region =
                PropertyManifest.PREFIX
                    + "x"
                    + Long.toHexString(ThreadLocalRandom.current().nextLong());
            columns.put(
                checkName(pending.info().name()),
                new PropertyManifest.Entry(pending.info(), region));
            if (columns.size() > MAX_PROPERTIES) {
              throw new BadInputException(
                  "a graph may have at most " + MAX_PROPERTIES + " properties; drop some first");
            }
            try (Region<long[]> words =
                    graph.allocate(region, ElementType.LONG, lengthOf(pending.info()), region);
                Region<byte[]> text =
                    graph.allocate(
                        region + PropertySnapshot.TEXT,
                        ElementType.BYTE,
                        pending.textBytes(),
                        region)) {
              pending.filler().fill(words.map(), text.map());
              text.seal();
            }
          }
        });
  }

  public void remove(String name) {
    Lease lease = lease(name);
    try (lease;
        PropertySnapshot now = current()) {
      now.column(name);
      revise(columns -> columns.remove(name));
    }
    dropStale();
  }

  /** Advances the revision, to record that values have been changed in place. */
  public void touch() {
    revise(columns -> {});
  }

  private void revise(Consumer<SortedMap<String, PropertyManifest.Entry>> change) {
    graph.exclusively(
        LOCK,
        () -> {
          PropertyManifest old = PropertyManifest.read(graph, PropertyManifest.latest(graph));
          old.sweep(graph);
          PropertyManifest next =
              new PropertyManifest(old.number() + 1, new TreeMap<>(old.columns()));
          try {
            change.accept(next.columns());
            next.write(graph);
          } finally {
            (PropertyManifest.latest(graph) == next.number() ? next : old).sweep(graph);
          }
        });
  }

  /** Frees all the properties of a graph that is being dropped. */
  public static void releaseAll(Namespace graph) {
    new PropertyManifest(-1, new TreeMap<>()).sweep(graph);
  }

  /**
   * Returns the number of the current manifest, which grows with every change to the properties.
   */
  public static long revisionOf(Namespace graph) {
    return PropertyManifest.latest(graph);
  }

  @Override
  public synchronized void close() {
    if (latest != null) {
      latest.close();
    }
    latest = null;
  }
}
