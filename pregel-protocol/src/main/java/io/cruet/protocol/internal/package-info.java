/**
 * What master and workers tell each other: a plan, numbered directives, and reports. These are
 * small decisions; bulk data goes through the store.
 */
@NullMarked
package io.cruet.protocol.internal;

import org.jspecify.annotations.NullMarked;
