/**
 * From a path to documents: streams of bytes with the packaging taken off. It also keeps what a
 * reader has to tell the user about them.
 */
@NullMarked
package io.cruet.graph.internal.io.input;

import org.jspecify.annotations.NullMarked;
