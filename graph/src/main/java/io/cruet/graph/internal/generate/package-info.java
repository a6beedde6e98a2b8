/**
 * Synthetic graphs for benchmarks and trials. The same seed gives the same edges in the same order,
 * on any machine.
 */
@NullMarked
package io.cruet.graph.internal.generate;

import org.jspecify.annotations.NullMarked;
