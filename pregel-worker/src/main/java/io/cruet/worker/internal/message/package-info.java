/**
 * Where messages wait between two supersteps, and the loops that push and combine them. Every
 * message is one 64-bit word here; for an object, that word says where its bytes are.
 */
@NullMarked
package io.cruet.worker.internal.message;

import org.jspecify.annotations.NullMarked;
