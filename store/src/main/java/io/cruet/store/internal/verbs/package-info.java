/**
 * A thin layer over DiSNI's RDMA verbs, with checks that a machine can use them. Nothing here
 * depends on regions or on the TCP control connection.
 */
@NullMarked
package io.cruet.store.internal.verbs;

import org.jspecify.annotations.NullMarked;
