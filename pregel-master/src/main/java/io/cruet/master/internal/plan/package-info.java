/**
 * Checks a submitted job and decides how to run it. It chooses the execution strategy and the first
 * partitioning, and can explain both.
 */
@NullMarked
package io.cruet.master.internal.plan;

import org.jspecify.annotations.NullMarked;
