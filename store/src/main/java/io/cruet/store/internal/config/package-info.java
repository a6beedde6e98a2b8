/**
 * What a process must know to join a cluster. That is its settings, its secret and its
 * certificates.
 */
@NullMarked
package io.cruet.store.internal.config;

import org.jspecify.annotations.NullMarked;
