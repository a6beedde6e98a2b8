/**
 * The public types for reading and writing a graph's file, describing its contents, and exploring
 * and querying it. The storage layout, the cache and the readers are internal.
 */
@NullMarked
package io.cruet.graph;

import org.jspecify.annotations.NullMarked;
