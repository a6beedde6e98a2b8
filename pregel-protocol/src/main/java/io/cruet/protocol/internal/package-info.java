/**
 * The messages between the master and the workers: a job's plan, numbered directives, and reports.
 * It also has what both sides need to instantiate a program, serialize its objects, time it and
 * cancel it.
 */
@NullMarked
package io.cruet.protocol.internal;

import org.jspecify.annotations.NullMarked;
