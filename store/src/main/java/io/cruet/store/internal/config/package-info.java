/**
 * The configuration with which a process joins a cluster. It covers the connection file, the shared
 * secret, TLS and timeouts.
 */
@NullMarked
package io.cruet.store.internal.config;

import org.jspecify.annotations.NullMarked;
