/**
 * Writes a stored graph in formats that other tools open. Cruet's readers read each of these files
 * back as the same graph.
 */
@NullMarked
package io.cruet.graph.internal.io.export;

import org.jspecify.annotations.NullMarked;
