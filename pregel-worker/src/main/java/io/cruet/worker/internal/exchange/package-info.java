/**
 * The mailbox matrix, which carries messages between partitions through the store. Each partition
 * writes one row in a superstep, and reads its part of every row in the next.
 */
@NullMarked
package io.cruet.worker.internal.exchange;

import org.jspecify.annotations.NullMarked;
