package io.cruet.client.internal;

import io.cruet.store.internal.zk.Badge;
import java.util.List;

/** A session that can say who works for it. Every session is one. */
public interface Staffed {
  /** A memory server or a worker. */
  record Member(String name, Badge badge) {}

  /**
   * The processes at one moment.
   *
   * @param masters their hosts, the leader's first; there are none in an embedded session
   */
  record Staff(
      boolean embedded, List<Member> servers, List<Member> workers, List<String> masters) {}

  Staff staff();

  /** Returns at once whether it is in touch with them. */
  boolean isConnected();
}
