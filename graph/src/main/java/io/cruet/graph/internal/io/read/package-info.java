/**
 * Loads a graph from a file of any format that we know. It picks the format, and has that read the
 * edges into a builder.
 */
@NullMarked
package io.cruet.graph.internal.io.read;

import org.jspecify.annotations.NullMarked;
