/**
 * Turns edges in any order into a stored graph. A graph that takes a small part of the heap is
 * sorted there by counting, and a larger one in the store by parallel radix passes.
 */
@NullMarked
package io.cruet.graph.internal.storage.build;

import org.jspecify.annotations.NullMarked;
