/**
 * How directives, reports and programs travel between processes. Nothing here talks to ZooKeeper or
 * to the store.
 */
@NullMarked
package io.cruet.protocol.internal.cluster;

import org.jspecify.annotations.NullMarked;
