/**
 * Text as people save it, down to lines, fields, names and weights. Every text format reads through
 * these, and none of them allocates for an ordinary line.
 */
@NullMarked
package io.cruet.graph.internal.io.text;

import org.jspecify.annotations.NullMarked;
