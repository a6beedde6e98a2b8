package io.cruet.cli.internal;

import java.io.IOException;

/** A subcommand that does something. It reports failure by throwing. */
interface Action {
  /** Does the work. An {@link IOException} is taken to be about standard output. */
  void run() throws IOException;
}
