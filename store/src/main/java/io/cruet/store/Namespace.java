package io.cruet.store;

import io.cruet.store.internal.Descriptor;
import io.cruet.store.internal.RegionName;
import io.cruet.store.internal.Session;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A set of regions whose names are unique within it. It is safe for any number of threads. */
public final class Namespace {
  private static final int MAX_NAME_LENGTH = 200;

  private final Session session;
  private final String name;

  Namespace(Session session, String name) {
    this.session = session;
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
    session.reserve(name, bytes);
  }

  /** Gives back what was reserved and has not been allocated. */
  public void unreserve() {
    session.connections().forEach(server -> server.unreserve(name, Long.MAX_VALUE));
  }

  /** Creates a region of {@code length} zeroed elements, and opens it. */
  public <A> Region<A> allocate(String region, ElementType<A> type, long length, String owner) {
    long limit = Long.MAX_VALUE / 2 / type.bytes();
    if (length < 0 || length > limit) {
      throw new IllegalArgumentException(
          "a region's length must be from 0 to " + limit + ", not " + length);
    }
    return new Region<>(
        session,
        type,
        session.allocate(new RegionName(name, checked(region)), type, length, checked(owner)));
  }

  /** Opens a region. This client counts as one of its readers until it closes the result. */
  public <A> Region<A> open(String region, ElementType<A> type) {
    Descriptor found = session.open(new RegionName(name, region));
    if (found.type() != type) {
      session.close(found);
      throw new IllegalArgumentException(
          "region " + found.name() + " holds " + found.type() + ", not " + type);
    }
    return new Region<>(session, type, found);
  }

  /** Returns the names of the regions that have an owner, in order. */
  public List<String> regions() {
    return session.regions(name);
  }

  /**
   * Lets go of every region here that {@code owner} owns. Their names are free at once, and their
   * memory when their last readers have gone.
   */
  public void release(String owner) {
    session.release(name, owner::equals);
  }

  /** As {@link #release}, for every owner that passes a test. */
  public void releaseAll(Predicate<String> owners) {
    session.release(name, owners);
  }

  /**
   * Does some work while no other client of the store does any under that name here. It waits for
   * at most an hour.
   */
  public void exclusively(String lock, Runnable work) {
    session.catalog().exclusively(new RegionName(name, checked(lock)), work);
  }

  /**
   * Takes the lease of that name here, unless it is held. If its last holder's session ended first,
   * that client is fenced.
   */
  public Optional<Lease> lease(String lease) {
    return session
        .catalog()
        .lease(new RegionName(name, checked(lease)), session.client(), session::fence);
  }

  private static String checked(String name) {
    if (name.isEmpty() || name.length() > MAX_NAME_LENGTH || name.contains("/")) {
      throw new IllegalArgumentException(
          "a name needs 1 to " + MAX_NAME_LENGTH + " characters and no slash: '" + name + "'");
    }
    return name;
  }
}
