/**
 * The master's side of the superstep barrier, and what it commits there. The state machine has no
 * threads, clocks or transport, so it can be tested without workers.
 */
@NullMarked
package io.cruet.master.internal.barrier;

import org.jspecify.annotations.NullMarked;
