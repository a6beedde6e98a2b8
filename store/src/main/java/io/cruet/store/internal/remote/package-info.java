/**
 * The transports to memory servers in other processes. Requests always go over TCP, and data over
 * TCP, over RDMA or through shared memory.
 */
@NullMarked
package io.cruet.store.internal.remote;

import org.jspecify.annotations.NullMarked;
