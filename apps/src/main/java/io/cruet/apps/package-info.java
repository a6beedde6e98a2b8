/**
 * The built-in algorithms. They see the public API alone, so whatever makes them fast is open to
 * every program. What is promised of each is its class's name, its parameters and its columns.
 */
@NullMarked
package io.cruet.apps;

import org.jspecify.annotations.NullMarked;
