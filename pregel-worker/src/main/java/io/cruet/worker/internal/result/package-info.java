/**
 * Writes a partition's part of a job's result, and of the properties that the job saves, to the
 * store.
 */
@NullMarked
package io.cruet.worker.internal.result;

import org.jspecify.annotations.NullMarked;
