/**
 * One reader for each graph format that is not a table. Each follows its file's header, and checks
 * the content against it.
 */
@NullMarked
package io.cruet.graph.internal.io.formats;

import org.jspecify.annotations.NullMarked;
