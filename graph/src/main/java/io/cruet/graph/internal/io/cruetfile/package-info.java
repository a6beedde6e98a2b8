/**
 * Reads and writes the binary {@code .cruet} format. A file holds the arrays of a graph as the
 * store does, so loading it needs no parsing or sorting.
 */
@NullMarked
package io.cruet.graph.internal.io.cruetfile;

import org.jspecify.annotations.NullMarked;
