package io.cruet.store.internal.local;

import io.cruet.store.Lease;
import io.cruet.store.StoreException;
import io.cruet.store.internal.RegionCatalog;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.RegionName;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An in-memory catalog for clients that share one process. */
final class LocalCatalog implements RegionCatalog {
  private static final class Entry {
    final RegionDescriptor region;
    final String owner;
    final List<String> readers = new ArrayList<>();

    Entry(RegionDescriptor region, String owner) {
      this.region = region;
      this.owner = owner;
    }
  }

  private final List<String> servers;
  private final Object[] locks = Stream.generate(Object::new).limit(16).toArray();

  /** The regions that have an owner, by full name. */
  private final Map<String, Entry> owned = new TreeMap<>();

  /** The regions that only readers keep alive. Their names may be in use again. */
  private final List<Entry> released = new ArrayList<>();

  private final Set<RegionName> leased = ConcurrentHashMap.newKeySet();

  LocalCatalog(List<String> servers) {
    this.servers = servers;
  }

  @Override
  public List<String> servers() {
    return servers;
  }

  @Override
  public synchronized void create(RegionDescriptor region, String owner, String reader) {
    Entry entry = new Entry(region, owner);
    if (owned.putIfAbsent(region.name().toString(), entry) != null) {
      throw new StoreException(
          StoreException.Reason.EXISTS, "region " + region.name() + " exists already");
    }
    entry.readers.add(reader);
  }

  @Override
  public synchronized RegionDescriptor addReader(RegionName name, String reader) {
    Entry entry = owned.get(name.toString());
    if (entry == null) {
      throw new StoreException(StoreException.Reason.MISSING, "there is no region " + name);
    }
    entry.readers.add(reader);
    return entry.region;
  }

  @Override
  public synchronized List<RegionDescriptor> removeReader(RegionDescriptor region, String reader) {
    Entry entry = ownedEntry(region);
    if (entry != null) {
      entry.readers.remove(reader);
    }
    released.stream().filter(e -> e.region.equals(region)).forEach(e -> e.readers.remove(reader));
    return sweep();
  }

  @Override
  public synchronized List<RegionDescriptor> removeClient(String reader) {
    Stream.concat(owned.values().stream(), released.stream())
        .forEach(entry -> entry.readers.removeIf(reader::equals));
    return sweep();
  }

  @Override
  public synchronized List<RegionDescriptor> release(RegionDescriptor region) {
    Entry entry = ownedEntry(region);
    if (entry != null) {
      disown(entry);
    }
    return sweep();
  }

  @Override
  public synchronized List<RegionDescriptor> release(String namespace, Predicate<String> owners) {
    entriesIn(namespace).filter(entry -> owners.test(entry.owner)).toList().forEach(this::disown);
    return sweep();
  }

  @Override
  public synchronized List<String> regions(String namespace) {
    return entriesIn(namespace).map(entry -> entry.region.name().region()).toList();
  }

  @Override
  public void exclusively(RegionName lock, Runnable work) {
    synchronized (locks[Math.floorMod(lock.hashCode(), locks.length)]) {
      work.run();
    }
  }

  @Override
  public Optional<Lease> lease(RegionName name, String client, Consumer<String> fence) {
    AtomicBoolean held = new AtomicBoolean(leased.add(name));
    return held.get()
        ? Optional.of(
            () -> {
              if (held.getAndSet(false)) {
                leased.remove(name);
              }
            })
        : Optional.empty();
  }

  private Stream<Entry> entriesIn(String namespace) {
    return owned.values().stream()
        .filter(entry -> entry.region.name().namespace().equals(namespace));
  }

  /** Returns the region's entry, but not that of a later region with the same name. */
  private @Nullable Entry ownedEntry(RegionDescriptor region) {
    Entry entry = owned.get(region.name().toString());
    return entry != null && entry.region.equals(region) ? entry : null;
  }

  private void disown(Entry entry) {
    owned.remove(entry.region.name().toString());
    released.add(entry);
  }

  private List<RegionDescriptor> sweep() {
    List<Entry> abandoned = released.stream().filter(entry -> entry.readers.isEmpty()).toList();
    released.removeAll(abandoned);
    return abandoned.stream().map(entry -> entry.region).toList();
  }
}
