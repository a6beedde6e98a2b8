package io.cruet.client.internal;

import io.cruet.store.internal.zk.NodeInfo;
import java.util.List;

/** A session that can say who works for it. Every session is one. */
public interface MembershipSource {
  /** A memory server or a worker. */
  record Member(String name, NodeInfo info) {}

  /**
   * The processes at one moment.
   *
   * @param masters their hosts, the leader's first; there are none in an embedded session
   */
  record Membership(
      boolean embedded, List<Member> servers, List<Member> workers, List<String> masters) {}

  Membership membership();

  /** Returns at once whether it is in touch with them. */
  boolean isConnected();
}
