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
   * Sets memory aside, evenly over the servers, which later allocations here draw on first and
   * other namespaces cannot take. It is all or nothing.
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
   * Lets go of every region here that {@code owner} owns. Their names are free at once, and their
   * memory when their last readers have gone.
   */
  public void release(String owner) {
    client.release(name, owner::equals);
  }

  /** As {@link #release}, for every owner that passes a test. */
  public void releaseAll(Predicate<String> owners) {
    client.release(name, owners);
  }

  /**
   * Does some work while no other client of the store does any under that name here. It waits for
   * at most an hour.
   */
  public void exclusively(String lock, Runnable work) {
    client.catalog().exclusively(new RegionName(name, checked(lock)), work);
  }

  /**
   * Takes the lease of that name here, unless it is held. If its last holder's session ended first,
   * that client is fenced.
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
