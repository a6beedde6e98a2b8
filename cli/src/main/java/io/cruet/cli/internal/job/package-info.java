/**
 * The commands that run, list, fetch and cancel jobs. They find or compile the vertex program, and
 * print its result.
 */
@NullMarked
package io.cruet.cli.internal.job;

import org.jspecify.annotations.NullMarked;
