/**
 * Writes a stored graph in the formats that other tools open. Whatever it writes, the readers read
 * back the same.
 */
@NullMarked
package io.cruet.graph.internal.io.export;

import org.jspecify.annotations.NullMarked;
