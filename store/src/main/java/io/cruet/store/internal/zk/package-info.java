/**
 * Everything that the store keeps in ZooKeeper: the list of servers, the region catalog, namespace
 * holds and leases. It also provides the sessions and message channels that masters and workers
 * use.
 */
@NullMarked
package io.cruet.store.internal.zk;

import org.jspecify.annotations.NullMarked;
