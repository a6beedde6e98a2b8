/**
 * The two daemons that hold a cluster's state. {@code StoreServer} offers its machine's memory to
 * the store, and {@code EmbeddedZooKeeper} runs ZooKeeper from Cruet's own jars.
 */
@NullMarked
package io.cruet.server.internal;

import org.jspecify.annotations.NullMarked;
