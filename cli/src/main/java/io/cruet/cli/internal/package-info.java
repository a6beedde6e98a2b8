/**
 * The {@code cruet} command. Each subcommand is a thin layer over the library, and all failures end
 * in one place as one message.
 */
@NullMarked
package io.cruet.cli.internal;

import org.jspecify.annotations.NullMarked;
