package io.cruet.store;

import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.RegionName;
import io.cruet.store.internal.StoreClient;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A set of regions whose names are unique within it. It is safe for any number of threads. */
public final class Namespace {
  private static final int MAX_NAME_LENGTH = 200;

  private final StoreClient client;
  private final String name;

  Namespace(StoreClient client, String name) {
    this.client = client;
    this.name = checked(name);
  }

  public String name() {
    return name;
  }

  /**
   * Reserves memory for this namespace, evenly over the servers. Later allocations here use the
   * reservation first, and other namespaces cannot use it. If any server lacks its part, nothing is
   * reserved.
   */
  public void reserve(long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("cannot reserve " + bytes + " bytes");
    }
    client.reserve(name, bytes);
  }

  /** Gives back what was reserved and has not been allocated. */
  public void unreserve() {
    client.connections().forEach(server -> server.unreserve(name, Long.MAX_VALUE));
  }

  /** Creates a region of {@code length} zeroed elements, and opens it. */
  public <A> Region<A> allocate(String region, ElementType<A> type, long length, String owner) {
    long limit = Long.MAX_VALUE / 2 / type.bytes();
    if (length < 0 || length > limit) {
      throw new IllegalArgumentException(
          "a region's length must be from 0 to " + limit + ", not " + length);
    }
    return new Region<>(
        client,
        type,
        client.allocate(new RegionName(name, checked(region)), type, length, checked(owner)));
  }

  /** Opens a region. This client counts as one of its readers until it closes the result. */
  public <A> Region<A> open(String region, ElementType<A> type) {
    RegionDescriptor found = client.open(new RegionName(name, region));
    if (found.type() != type) {
      client.close(found);
      throw new IllegalArgumentException(
          "region " + found.name() + " holds " + found.type() + ", not " + type);
    }
    return new Region<>(client, type, found);
  }

  /** Returns the names of the regions that have an owner, in order. */
  public List<String> regions() {
    return client.regions(name);
  }

  /**
   * Releases every region in this namespace that {@code owner} owns. Their names can be reused at
   * once, and their memory is freed when their last readers have closed them.
   */
  public void release(String owner) {
    client.release(name, owner::equals);
  }

  /** Releases every region in this namespace whose owner matches the predicate. */
  public void releaseAll(Predicate<String> owners) {
    client.release(name, owners);
  }

  /**
   * Runs {@code work} while holding the named lock, which excludes all other clients of the store.
   * It waits at most an hour for the lock.
   */
  public void exclusively(String lock, Runnable work) {
    client.catalog().exclusively(new RegionName(name, checked(lock)), work);
  }

  /**
   * Takes the named lease, or returns nothing if it is held. If the previous holder's session ended
   * without releasing it, that client is first {@linkplain Store#fence fenced}.
   */
  public Optional<Lease> lease(String lease) {
    return client
        .catalog()
        .lease(new RegionName(name, checked(lease)), client.client(), client::fence);
  }

  private static String checked(String name) {
    if (name.isEmpty() || name.length() > MAX_NAME_LENGTH || name.contains("/")) {
      throw new IllegalArgumentException(
          "a name needs 1 to " + MAX_NAME_LENGTH + " characters and no slash: '" + name + "'");
    }
    return name;
  }
}
