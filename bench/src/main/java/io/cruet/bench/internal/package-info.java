/**
 * Runs Cruet and its peers in turn on the same files, as users would run them. It checks that the
 * answers agree, and prints the ratios of the times.
 */
@NullMarked
package io.cruet.bench.internal;

import org.jspecify.annotations.NullMarked;
