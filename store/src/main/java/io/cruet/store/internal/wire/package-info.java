/**
 * The protocol between a client and a memory server, and the layout of the files that they share.
 * Both sides take their constants from here.
 */
@NullMarked
package io.cruet.store.internal.wire;

import org.jspecify.annotations.NullMarked;
