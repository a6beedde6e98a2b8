/**
 * The threads that read, build and compute. They share out a range of numbers and steal small
 * chunks of it from each other.
 */
@NullMarked
package io.cruet.graph.internal.parallel;

import org.jspecify.annotations.NullMarked;
