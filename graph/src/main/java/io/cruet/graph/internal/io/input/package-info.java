/**
 * Turns a path or a stream into documents: streams of bytes with all compression and archiving
 * removed. It also collects a reader's notes and warnings about them.
 */
@NullMarked
package io.cruet.graph.internal.io.input;

import org.jspecify.annotations.NullMarked;
