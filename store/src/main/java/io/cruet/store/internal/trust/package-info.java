/**
 * What a process must know to join a cluster. That is its settings, its secret and its
 * certificates.
 */
@NullMarked
package io.cruet.store.internal.trust;

import org.jspecify.annotations.NullMarked;
