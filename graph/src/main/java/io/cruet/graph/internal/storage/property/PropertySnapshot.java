package io.cruet.graph.internal.storage.property;

import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.internal.Quoting;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/**
 * The open columns of one manifest. They are reference-counted, and stay in memory until every user
 * has closed the snapshot.
 */
public final class PropertySnapshot implements AutoCloseable {
  static final String TEXT = ".text";

  private final long number;
  private final Map<String, StoredColumn> columns = new TreeMap<>();
  private final List<Region<?>> regions = new ArrayList<>();
  private final AtomicInteger users = new AtomicInteger(1);

  PropertySnapshot(Namespace graph, PropertyManifest manifest) {
    this.number = manifest.number();
    try {
      manifest
          .columns()
          .forEach(
              (name, entry) -> {
                Region<long[]> words = graph.open(entry.region(), ElementType.LONG);
                regions.add(words);
                Region<byte[]> text = graph.open(entry.region() + TEXT, ElementType.BYTE);
                regions.add(text);
                columns.put(
                    name, new StoredColumn(entry.info(), words, text, words.map(), text.map()));
              });
    } catch (StoreException e) {
      close();
      throw e;
    }
  }

  /** Returns a number that grows with every change. */
  public long number() {
    return number;
  }

  public List<StoredColumn> columns() {
    return List.copyOf(columns.values());
  }

  public List<PropertyInfo> infos() {
    return columns.values().stream().map(StoredColumn::info).toList();
  }

  public Optional<StoredColumn> find(String name) {
    return Optional.ofNullable(columns.get(name));
  }

  public StoredColumn column(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no property "
                        + Quoting.of(name)
                        + "; the graph has "
                        + (columns.isEmpty()
                            ? "none, until --properties or run --save gives it some"
                            : columns.keySet().stream()
                                .limit(20)
                                .collect(Collectors.joining(", ")))));
  }

  PropertySnapshot share() {
    users.incrementAndGet();
    return this;
  }

  @Override
  public void close() {
    if (users.decrementAndGet() == 0) {
      regions.forEach(Region::close);
    }
  }
}
