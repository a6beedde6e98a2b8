/**
 * Supports the public test kit. It records what a vertex program does in one call, instead of
 * carrying it out.
 */
@NullMarked
package io.cruet.client.internal.testkit;

import org.jspecify.annotations.NullMarked;
