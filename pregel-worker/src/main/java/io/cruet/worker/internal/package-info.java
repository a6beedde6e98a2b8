/**
 * Runs supersteps over ranges of vertices. A Worker obeys the master's directives, and Partition
 * has the steps of one superstep in order: receive, compute, send and save.
 */
@NullMarked
package io.cruet.worker.internal;

import org.jspecify.annotations.NullMarked;
