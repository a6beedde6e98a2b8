package io.cruet.cli.internal.console;

import java.io.IOException;

/** A subcommand whose options have been parsed. It reports failure by throwing. */
public interface Subcommand {
  /** Does the work. An {@link IOException} is reported as a failure to write standard output. */
  void run() throws IOException;
}
