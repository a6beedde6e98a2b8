/**
 * What all subcommands share: base classes, common options, and output as text, tables or JSON. It
 * also fills in options from the environment and from a settings file.
 */
@NullMarked
package io.cruet.cli.internal.console;

import org.jspecify.annotations.NullMarked;
