/**
 * Turns a program's objects into bytes and back. Records of plain values take a fast path, and Kryo
 * takes the rest.
 */
@NullMarked
package io.cruet.protocol.internal.serialization;

import org.jspecify.annotations.NullMarked;
