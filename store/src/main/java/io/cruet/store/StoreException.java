package io.cruet.store;

/** The store refused an operation, or could not finish it. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why the operation failed. Later releases may add reasons. */
  public enum Reason {
    /** The memory servers have too little free memory. */
    FULL,
    /** No such region exists, or it has been freed. */
    MISSING,
    /** The namespace has a region of that name already. */
    EXISTS,
    /** The region is read-only. */
    SEALED,
    /** This client may no longer write. */
    FENCED,
    /** A transfer did not finish by its deadline, or the wait for it was interrupted. */
    UNFINISHED,
    /** ZooKeeper or a memory server cannot be reached. */
    UNREACHABLE,
    /**
     * A server refused the connection: the secret or the version is wrong, or it has too many
     * connections.
     */
    REFUSED
  }

  private final Reason reason;

  public StoreException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public StoreException(Reason reason, String message, Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
