package io.cruet.cli.internal.console;

import java.io.IOException;

/** A subcommand that does something. It reports failure by throwing. */
public interface Subcommand {
  /** Does the work. An {@link IOException} is taken to be about standard output. */
  void run() throws IOException;
}
