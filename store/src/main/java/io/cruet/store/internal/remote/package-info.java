/**
 * The transports to memory servers in other processes. Requests always go over TCP, and data over
 * TCP or through shared memory.
 */
@NullMarked
package io.cruet.store.internal.remote;

import org.jspecify.annotations.NullMarked;
