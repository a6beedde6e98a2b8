/**
 * The built-in algorithms. They use only the public API, so whatever makes them fast is available
 * to every program. The stable interface of each is its class name, its parameters and its result
 * columns.
 */
@NullMarked
package io.cruet.apps;

import org.jspecify.annotations.NullMarked;
