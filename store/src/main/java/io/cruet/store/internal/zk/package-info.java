/**
 * What the store keeps in ZooKeeper. That is its servers, its catalog, and who holds each
 * namespace.
 */
@NullMarked
package io.cruet.store.internal.zk;

import org.jspecify.annotations.NullMarked;
