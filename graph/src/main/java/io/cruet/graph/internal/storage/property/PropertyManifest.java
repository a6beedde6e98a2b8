package io.cruet.graph.internal.storage.property;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.internal.BlobStore;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A numbered list of a graph's properties. List N is written to the region {@code properties.N},
 * and the empty region {@code properties.N.done} is then created to commit it. The highest
 * committed list is the current one.
 *
 * @param columns the properties, by name
 */
record PropertyManifest(long number, SortedMap<String, Entry> columns) {
  /** The prefix of the name of every region that belongs to properties. */
  static final String PREFIX = "properties.";

  private static final String DONE = ".done";

  /**
   * A property, and the name of the region that holds its words. That name is also the owner of its
   * regions.
   */
  record Entry(PropertyInfo info, String region) {}

  /** Returns the number of the current manifest, or 0 if there has never been one. */
  static long latest(Namespace graph) {
    return graph.regions().stream()
        .filter(name -> name.startsWith(PREFIX) && name.endsWith(DONE))
        .mapToLong(
            name -> Long.parseLong(name.substring(PREFIX.length(), name.length() - DONE.length())))
        .max()
        .orElse(0);
  }

  static PropertyManifest read(Namespace graph, long number) {
    SortedMap<String, Entry> columns = new TreeMap<>();
    if (number > 0) {
      new String(BlobStore.get(graph, PREFIX + number), UTF_8)
          .lines()
          .map(line -> line.split("\t", -1))
          .forEach(
              cells ->
                  columns.put(
                      cells[0],
                      new Entry(
                          new PropertyInfo(
                              cells[0],
                              PropertyType.valueOf(cells[1]),
                              Boolean.parseBoolean(cells[2])),
                          cells[3])));
    }
    return new PropertyManifest(number, columns);
  }

  void write(Namespace graph) {
    String lines =
        columns.values().stream()
            .map(
                entry ->
                    String.join(
                        "\t",
                        entry.info().name(),
                        entry.info().type().name(),
                        Boolean.toString(entry.info().onEdges()),
                        entry.region()))
            .collect(Collectors.joining("\n"));
    BlobStore.put(graph, PREFIX + number, PREFIX + number, lines.getBytes(UTF_8));
    graph.allocate(PREFIX + number + DONE, ElementType.BYTE, 0, PREFIX + number).close();
  }

  /**
   * Frees every property region that this manifest does not name: older manifests and columns, and
   * anything left by a writer that died.
   */
  void sweep(Namespace graph) {
    Set<String> kept = columns.values().stream().map(Entry::region).collect(Collectors.toSet());
    graph.regions().stream()
        .filter(name -> name.startsWith(PREFIX))
        .map(name -> name.replaceFirst("\\.(done|text)$", ""))
        .distinct()
        .filter(owner -> !kept.contains(owner) && !owner.equals(PREFIX + number))
        .forEach(graph::release);
  }
}
