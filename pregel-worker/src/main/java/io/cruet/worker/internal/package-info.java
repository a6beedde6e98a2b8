/**
 * Runs supersteps over vertex ranges. A worker has partitions, which hold state, and lanes, one to
 * a thread, which move a program object over them.
 */
@NullMarked
package io.cruet.worker.internal;

import org.jspecify.annotations.NullMarked;
