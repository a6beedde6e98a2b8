package io.cruet.client.internal;

import io.cruet.store.internal.zk.NodeInfo;
import java.util.List;

/**
 * Lists the processes behind a session: memory servers, workers and masters. Every session
 * implements this.
 */
public interface MembershipSource {
  /** A memory server or a worker. */
  record Member(String name, NodeInfo info) {}

  /**
   * A snapshot of the processes.
   *
   * @param masters the masters' hosts, with the leader's first; empty in an embedded session
   */
  record Membership(
      boolean embedded, List<Member> servers, List<Member> workers, List<String> masters) {}

  Membership membership();

  /** Returns whether the session is connected to its cluster, without blocking. */
  boolean isConnected();
}
