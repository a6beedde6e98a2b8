/**
 * A master as a process of a cluster, and the queue in ZooKeeper through which clients reach it.
 */
@NullMarked
package io.cruet.master.internal.daemon;

import org.jspecify.annotations.NullMarked;
