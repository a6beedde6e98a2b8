package io.cruet.cli.internal.job;

import io.cruet.cli.internal.console.Terminal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses the commonest forms of {@code cruet run} without picocli, whose reflection takes longer
 * than a small job does. It accepts only what it is sure that picocli would read in the same way.
 * Everything else is left to picocli, and that includes every mistake and every request for help.
 * So a new option works without being added here.
 */
public final class SimpleRunParser {
  private final RunCommand command;
  private final Set<String> seen = new HashSet<>();

  private SimpleRunParser(Terminal terminal) {
    command = new RunCommand(terminal);
  }

  /** Returns the command with its options set, or null if picocli must parse these arguments. */
  public static @Nullable RunCommand parse(Terminal terminal, String... args) {
    if (args.length == 0 || !args[0].equals("run")) {
      return null;
    }
    try {
      SimpleRunParser parser = new SimpleRunParser(terminal);
      return parser.accepts(args) ? parser.command : null;
    } catch (NumberFormatException | InvalidPathException e) {
      return null;
    }
  }

  private boolean accepts(String... args) {
    List<String> positional = new ArrayList<>();
    int next = 1;
    while (next < args.length) {
      String word = args[next++];
      if (isValue(word)) {
        positional.add(word);
      } else if (!seen.add(word) && !word.equals("--source") && !word.equals("--param")) {
        return false;
      } else if (!setFlag(word)
          && !(next < args.length && isValue(args[next]) && setOption(word, args[next++]))) {
        return false;
      }
    }
    if (positional.size() != 2) {
      return false;
    }
    command.program = positional.get(0);
    command.graph = positional.get(1);
    return true;
  }

  /** Picocli has rules of its own for dashes and quotes. */
  private static boolean isValue(String word) {
    return !word.isEmpty() && !word.startsWith("-") && !word.contains("\"");
  }

  private boolean setFlag(String name) {
    switch (name) {
      case "--undirected" -> command.graphOptions.undirected = true;
      case "--simplify" -> command.graphOptions.simplify = true;
      case "--explain" -> command.outputs.explain = true;
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean setOption(String name, String value) {
    switch (name) {
      case "--output" -> command.outputs.output = Path.of(value);
      case "--stats" -> command.outputs.stats = Path.of(value);
      case "--source" -> command.jobOptions.sources.add(value);
      case "--iterations" -> command.jobOptions.iterations = Integer.parseInt(value);
      case "--threads" -> command.graphOptions.threads = Integer.parseInt(value);
      case "--repeat" -> command.repeat = Integer.parseInt(value);
      case "--jar" -> command.jars.add(Path.of(value));
      case "--param" -> {
        int equals = value.indexOf('=');
        if (equals <= 0 || equals == value.length() - 1 || value.contains("\\")) {
          return false;
        }
        command.jobOptions.parameters.put(value.substring(0, equals), value.substring(equals + 1));
      }
      default -> {
        return false;
      }
    }
    return true;
  }
}
