package io.cruet.store.internal.zk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.ElementType;
import io.cruet.store.Lease;
import io.cruet.store.StoreException;
import io.cruet.store.internal.RegionCatalog;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.RegionName;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.curator.framework.recipes.locks.InterProcessMutex;
import org.apache.zookeeper.CreateMode;

/**
 * One client's view of the catalog in ZooKeeper.
 *
 * <pre>
 * /servers/ID               ephemeral
 * /names/NAMESPACE/REGION   the owner and the descriptor, while the region has an owner
 * /regions/ID               the same, until it is freed
 * /regions/ID/owner         while it has an owner
 * /regions/ID/CLIENT        ephemeral, for each reader
 * /released/ID              once it has no owner
 * </pre>
 *
 * ZooKeeper deletes only a node with no children, so whoever can delete a region's node frees it.
 */
public final class ZooKeeperCatalog implements RegionCatalog {
  public static final String SERVERS = "/servers";

  private static final String NAMES = "/names";
  private static final String REGIONS = "/regions";
  private static final String RELEASED = "/released";
  private static final String OWNER = "/owner";

  /** The element types, indexed by their stored codes. */
  public static final List<ElementType<?>> TYPES =
      List.of(ElementType.BYTE, ElementType.SHORT, ElementType.INT, ElementType.LONG);

  /** A region that has an owner. */
  public record Entry(RegionDescriptor region, String owner) {}

  private final ZooKeeperSession zooKeeper;

  /**
   * How many times this client has each region open. Only the first open and the last close go to
   * ZooKeeper.
   */
  private final Map<RegionDescriptor, Integer> open = new HashMap<>();

  public ZooKeeperCatalog(ZooKeeperSession zooKeeper) {
    this.zooKeeper = zooKeeper;
    if (!zooKeeper.exists(RELEASED)) {
      zooKeeper.ensure(SERVERS, NAMES, REGIONS, RELEASED);
    }
  }

  @Override
  public List<String> servers() {
    return zooKeeper.children(SERVERS);
  }

  @Override
  public synchronized void create(RegionDescriptor region, String owner, String reader) {
    byte[] entry = encode(new Entry(region, owner));
    String folder = folderOf(region.name().namespace());
    while (!zooKeeper.transact(
        step ->
            List.of(
                step.create().forPath(nameOf(region.name()), entry),
                step.create().forPath(nodeOf(region), entry),
                step.create().forPath(nodeOf(region) + OWNER),
                step.create()
                    .withMode(CreateMode.EPHEMERAL)
                    .forPath(nodeOf(region) + "/" + reader)))) {
      Optional<Entry> existing = entryAt(nameOf(region.name()));
      if (existing.isPresent() && existing.get().region().id() == region.id()) {
        break; // The first try took effect, though its answer was lost.
      } else if (existing.isPresent()) {
        throw new StoreException(
            StoreException.Reason.EXISTS, "region " + region.name() + " exists already");
      }
      zooKeeper.ensure(REGIONS, folder);
    }
    open.put(region, 1);
  }

  @Override
  public synchronized RegionDescriptor addReader(RegionName name, String reader) {
    RegionDescriptor region =
        entryAt(nameOf(name))
            .map(Entry::region)
            .filter(
                found ->
                    open.containsKey(found)
                        || zooKeeper.transact(
                            step ->
                                List.of(
                                    step.check().forPath(nodeOf(found) + OWNER),
                                    step.create()
                                        .withMode(CreateMode.EPHEMERAL)
                                        .forPath(nodeOf(found) + "/" + reader)))
                        || zooKeeper.exists(nodeOf(found) + "/" + reader))
            .orElseThrow(
                () ->
                    new StoreException(
                        StoreException.Reason.MISSING, "there is no region " + name));
    open.merge(region, 1, Integer::sum);
    return region;
  }

  @Override
  public synchronized List<RegionDescriptor> removeReader(RegionDescriptor region, String reader) {
    if (!open.containsKey(region) || open.merge(region, -1, Integer::sum) > 0) {
      return List.of();
    }
    open.remove(region);
    try {
      zooKeeper.delete(nodeOf(region) + "/" + reader);
      return zooKeeper.exists(RELEASED + "/" + region.id()) && tryToFree(region.id())
          ? List.of(region)
          : List.of();
    } catch (StoreException e) {
      return List.of(); // Servers free it once the session has ended.
    }
  }

  /**
   * Closes the released regions that this client has open. Its reader nodes on other regions
   * disappear with its session.
   */
  @Override
  public synchronized List<RegionDescriptor> removeClient(String reader) {
    List<RegionDescriptor> abandoned = new ArrayList<>();
    try {
      if (!open.isEmpty() && zooKeeper.isConnected()) {
        List<String> released = zooKeeper.children(RELEASED);
        open.replaceAll((region, count) -> 1);
        List.copyOf(open.keySet()).stream()
            .filter(region -> released.contains(Long.toString(region.id())))
            .forEach(region -> abandoned.addAll(removeReader(region, reader)));
      }
    } catch (StoreException e) {
      // The servers sweep up what the end of the session leaves.
    }
    open.clear();
    return abandoned;
  }

  @Override
  public List<RegionDescriptor> release(RegionDescriptor region) {
    boolean released =
        zooKeeper.transact(
            step ->
                List.of(
                    step.delete().forPath(nodeOf(region) + OWNER),
                    step.delete().forPath(nameOf(region.name())),
                    step.create().forPath(RELEASED + "/" + region.id())));
    zooKeeper.delete(folderOf(region.name().namespace()));
    return released && tryToFree(region.id()) ? List.of(region) : List.of();
  }

  @Override
  public List<RegionDescriptor> release(String namespace, Predicate<String> owners) {
    return regions(namespace).stream()
        .flatMap(region -> entryAt(nameOf(new RegionName(namespace, region))).stream())
        .filter(entry -> owners.test(entry.owner()))
        .flatMap(entry -> release(entry.region()).stream())
        .toList();
  }

  @Override
  public List<String> regions(String namespace) {
    return namesIn(folderOf(namespace)).sorted().toList();
  }

  public Optional<Entry> find(RegionName name) {
    return entryAt(nameOf(name));
  }

  /** Returns the servers on which a namespace's regions lie. */
  Stream<String> serversOf(String namespace) {
    return regions(namespace).stream()
        .flatMap(region -> entryAt(nameOf(new RegionName(namespace, region))).stream())
        .flatMap(entry -> entry.region().servers().stream())
        .distinct();
  }

  Stream<String> namespaces() {
    return namesIn(NAMES);
  }

  private Stream<String> namesIn(String folder) {
    return zooKeeper.children(folder).stream()
        .map(name -> URLDecoder.decode(name.substring(1), UTF_8));
  }

  @Override
  public void exclusively(RegionName lock, Runnable work) {
    InterProcessMutex mutex =
        new InterProcessMutex(zooKeeper.curator(), "/locks/" + escaped(lock.toString()));
    if (!zooKeeper.call(curator -> mutex.acquire(1, TimeUnit.HOURS))) {
      throw new StoreException(
          StoreException.Reason.UNFINISHED,
          "another client has held the lock " + lock + " for an hour");
    }
    try {
      work.run();
    } finally {
      zooKeeper.call(
          curator -> {
            mutex.release();
            return zooKeeper.delete("/locks/" + escaped(lock.toString()));
          });
    }
  }

  @Override
  public Optional<Lease> lease(RegionName name, String client, Consumer<String> fence) {
    return ZooKeeperLeases.take(zooKeeper, escaped(name.toString()), client, fence);
  }

  /** Removes and returns the released regions whose last readers have died. */
  List<RegionDescriptor> sweep() {
    return zooKeeper.children(RELEASED).stream()
        .flatMap(id -> entryAt(REGIONS + "/" + id).stream())
        .map(Entry::region)
        .filter(region -> tryToFree(region.id()))
        .toList();
  }

  /** Returns the ids of all regions that have not been freed. */
  public Set<Long> ids() {
    return zooKeeper.call(curator -> curator.getChildren().forPath(REGIONS)).stream()
        .map(Long::valueOf)
        .collect(Collectors.toSet());
  }

  private boolean tryToFree(long id) {
    return zooKeeper.transact(
        step ->
            List.of(
                step.delete().forPath(REGIONS + "/" + id),
                step.delete().forPath(RELEASED + "/" + id)));
  }

  private static String nodeOf(RegionDescriptor region) {
    return REGIONS + "/" + region.id();
  }

  private static String nameOf(RegionName name) {
    return folderOf(name.namespace()) + "/" + escaped(name.region());
  }

  private static String folderOf(String namespace) {
    return NAMES + "/" + escaped(namespace);
  }

  /** Escapes a name, because ZooKeeper refuses many characters, and the names "." and "..". */
  private static String escaped(String name) {
    return "_" + URLEncoder.encode(name, UTF_8);
  }

  private static byte[] encode(Entry entry) {
    RegionDescriptor region = entry.region();
    ByteBuf out =
        Unpooled.buffer()
            .writeLong(region.id())
            .writeByte(TYPES.indexOf(region.type()))
            .writeLong(region.length())
            .writeInt(region.chunkLength());
    Stream.concat(
            Stream.of(entry.owner(), region.name().namespace(), region.name().region()),
            region.servers().stream())
        .forEach(text -> WireProtocol.writeText(out, text));
    return Arrays.copyOf(out.array(), out.writerIndex());
  }

  private Optional<Entry> entryAt(String path) {
    return zooKeeper
        .read(path)
        .map(
            node -> {
              ByteBuf in = Unpooled.wrappedBuffer(node.data);
              long id = in.readLong();
              ElementType<?> type = TYPES.get(in.readByte());
              long length = in.readLong();
              int chunkLength = in.readInt();
              List<String> texts = new ArrayList<>();
              while (in.isReadable()) {
                texts.add(WireProtocol.readText(in));
              }
              return new Entry(
                  new RegionDescriptor(
                      id,
                      new RegionName(texts.get(1), texts.get(2)),
                      type,
                      length,
                      chunkLength,
                      List.copyOf(texts.subList(3, texts.size()))),
                  texts.get(0));
            });
  }
}
