/** The protocol between a client and a memory server. Both sides take its numbers from here. */
@NullMarked
package io.cruet.store.internal.wire;

import org.jspecify.annotations.NullMarked;
