/**
 * A job's private changes to a stored graph. They are logged, applied at the barrier as an overlay,
 * and can be built into a new graph.
 */
@NullMarked
package io.cruet.graph.internal.storage.mutation;

import org.jspecify.annotations.NullMarked;
