/**
 * The daemons that hold a cluster's state. A memory server lends its machine's memory, and a
 * ZooKeeper server runs from Cruet's own jars.
 */
@NullMarked
package io.cruet.server.internal;

import org.jspecify.annotations.NullMarked;
