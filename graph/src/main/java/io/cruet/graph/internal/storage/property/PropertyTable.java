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

/** One client's way to a graph's properties. It is safe for any number of threads. */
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

  /** Returns the properties as they are now, for the caller to close. */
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

  /** Lets go of columns that have been replaced or dropped, so that their memory can be freed. */
  public void dropStale() {
    current().close();
  }

  /** Takes the right to write, replace or remove a property. */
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

  /** Adds or replaces columns, all at once. The caller has their leases. */
  public void publish(List<PendingColumn> pendings) {
    revise(
        columns -> {
          for (PendingColumn pending : pendings) {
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

  /** Notes that values have been changed in place. */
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

  /** Lets go of all the properties of a graph that is being dropped. */
  public static void releaseAll(Namespace graph) {
    new PropertyManifest(-1, new TreeMap<>()).sweep(graph);
  }

  /** Returns the number that an edition would have now. */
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
