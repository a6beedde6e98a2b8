/**
 * Graphs on disk: the {@code .cruet} file, and the data directory from which a cluster's named
 * graphs and its jobs' checkpoints come back.
 */
@NullMarked
package io.cruet.graph.internal.durable;

import org.jspecify.annotations.NullMarked;
