/**
 * Writes a partition's state to a journal in the store after each superstep, and reads it back.
 * That is how a range moves to another worker.
 */
@NullMarked
package io.cruet.worker.internal.recovery;

import org.jspecify.annotations.NullMarked;
