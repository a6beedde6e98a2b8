/**
 * A worker as a process of a cluster. It takes its directives from ZooKeeper, and leaves its
 * reports there.
 */
@NullMarked
package io.cruet.worker.internal.daemon;

import org.jspecify.annotations.NullMarked;
