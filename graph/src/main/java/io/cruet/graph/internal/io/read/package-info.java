/**
 * Loads a graph from a file in any supported format. It detects the format, and has that format's
 * reader pass the edges to a graph builder.
 */
@NullMarked
package io.cruet.graph.internal.io.read;

import org.jspecify.annotations.NullMarked;
