/**
 * What master and workers tell each other: a plan, numbered directives, and reports. It also has
 * what both need to hold a program, copy its objects, time it and stop it.
 */
@NullMarked
package io.cruet.protocol.internal;

import org.jspecify.annotations.NullMarked;
