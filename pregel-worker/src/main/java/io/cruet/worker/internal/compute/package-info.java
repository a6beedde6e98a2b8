/**
 * Calls a program's methods for a partition's vertices. Each thread has one program object, and a
 * cursor that moves it from vertex to vertex.
 */
@NullMarked
package io.cruet.worker.internal.compute;

import org.jspecify.annotations.NullMarked;
