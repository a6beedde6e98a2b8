/**
 * The library's entry point: load a graph, run a vertex program on it, and read the result. Only
 * Cruet implements these interfaces, so later releases may add methods to them.
 */
@NullMarked
package io.cruet.client;

import org.jspecify.annotations.NullMarked;
