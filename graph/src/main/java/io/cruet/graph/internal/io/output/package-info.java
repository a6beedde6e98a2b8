/**
 * Writes files for other tools. A file appears whole or not at all, and users' names stay text in
 * every format.
 */
@NullMarked
package io.cruet.graph.internal.io.output;

import org.jspecify.annotations.NullMarked;
