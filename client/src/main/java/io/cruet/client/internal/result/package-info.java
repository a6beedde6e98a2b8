/**
 * Reads a finished job's columns from the store, and writes them as text. It also holds the job's
 * statistics.
 */
@NullMarked
package io.cruet.client.internal.result;

import org.jspecify.annotations.NullMarked;
