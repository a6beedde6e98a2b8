/**
 * The built-in algorithms. They see the public API alone, so whatever makes them fast is open to
 * every program.
 */
@NullMarked
package io.cruet.apps;

import org.jspecify.annotations.NullMarked;
