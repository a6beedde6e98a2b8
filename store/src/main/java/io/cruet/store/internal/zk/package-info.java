/**
 * A process's membership of a cluster, and the messages that it sends through ZooKeeper. The
 * store's servers, catalog, holds and leases are kept there too.
 */
@NullMarked
package io.cruet.store.internal.zk;

import org.jspecify.annotations.NullMarked;
