/**
 * One reader for each graph format that is not a table. Each honours and checks what its file says
 * of itself.
 */
@NullMarked
package io.cruet.graph.internal.io.formats;

import org.jspecify.annotations.NullMarked;
