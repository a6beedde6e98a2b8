/**
 * Turns edges in any order into a stored graph, by parallel radix passes. All that grows with the
 * number of edges is kept in the store, not on the builder's heap.
 */
@NullMarked
package io.cruet.graph.internal.storage.build;

import org.jspecify.annotations.NullMarked;
