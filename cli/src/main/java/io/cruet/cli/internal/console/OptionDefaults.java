package io.cruet.cli.internal.console;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.store.internal.config.SettingsFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Fills in the options that a command line leaves out, from the environment and then from a file.
 * An option is declared once, as a flag: {@code cruet worker --cache} is also {@code
 * CRUET_WORKER_CACHE}, {@code CRUET_CACHE}, {@code worker.cache} and {@code cache}, in that order.
 */
public final class OptionDefaults {
  public static final String PREFIX = "CRUET_";
  public static final String FILE_OPTION = "--config";

  /** An option's value, and a description of where it was set, for error messages. */
  private record Found(String value, String origin) {}

  private final Terminal terminal;
  private final Map<String, List<Found>> inFile = new HashMap<>();

  /** For each flag that has been filled in, the variable or the line of the file that set it. */
  private final Map<String, String> origins = new LinkedHashMap<>();

  public OptionDefaults(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Returns whether the environment may set any option, or names a file that does. */
  public boolean anyInEnvironment() {
    return terminal.hasVariableStartingWith(PREFIX);
  }

  /**
   * Returns the command line with the settings added as flags.
   *
   * @param allCommands builds every subcommand, which is slow, and needed only to check the keys of
   *     a settings file
   */
  public String[] complete(CommandLine root, Supplier<CommandLine> allCommands, String... args) {
    List<String> words = new ArrayList<>(List.of(args));
    List<String> given = words.stream().takeWhile(word -> !word.equals("--")).toList();
    CommandSpec command = root.getCommandSpec();
    int end = 0;
    for (; end < given.size() && !command.subcommands().isEmpty(); end++) {
      command =
          command
              .subcommands()
              .getOrDefault(given.get(end), command.commandLine())
              .getCommandSpec();
    }
    if (command.subcommands().isEmpty()) {
      fileIn(given).ifPresent(file -> read(file, allCommands.get()));
      for (OptionSpec option : command.options()) {
        if (isSetting(option) && !isGiven(option, given)) {
          words.addAll(end, flagsFor(command, option));
        }
      }
    }
    return words.toArray(String[]::new);
  }

  /** Returns an error message with a note on where each flag that it mentions was set. */
  public String explain(String message) {
    return message
        + origins.entrySet().stream()
            .filter(
                entry ->
                    Pattern.compile("(?<![\\w-])(--)?" + entry.getKey().substring(2) + "(?![\\w-])")
                        .matcher(message)
                        .find())
            .map(entry -> " (" + entry.getKey() + " is set by " + entry.getValue() + ")")
            .collect(Collectors.joining());
  }

  private static boolean isSetting(OptionSpec option) {
    return !option.usageHelp()
        && option.longestName().startsWith("--")
        && !option.longestName().equals(FILE_OPTION);
  }

  private static boolean isGiven(OptionSpec option, List<String> words) {
    return words.stream()
        .map(word -> word.split("=", 2)[0])
        .anyMatch(
            flag ->
                List.of(option.names()).contains(flag)
                    || (option.negatable() && flag.equals("--no-" + nameOf(option))));
  }

  private static String nameOf(OptionSpec option) {
    return option.longestName().substring(2);
  }

  /**
   * Returns an option's keys in order of precedence, such as {@code worker.cache} and {@code
   * cache}.
   */
  private static List<String> keysOf(CommandSpec command, OptionSpec option) {
    return List.of(
        command.qualifiedName(".").split("\\.", 2)[1] + "." + nameOf(option), nameOf(option));
  }

  private Optional<Path> fileIn(List<String> words) {
    for (int i = 0; i < words.size(); i++) {
      if (words.get(i).startsWith(FILE_OPTION + "=")) {
        return Optional.of(Path.of(words.get(i).split("=", 2)[1]));
      } else if (words.get(i).equals(FILE_OPTION) && i + 1 < words.size()) {
        return Optional.of(Path.of(words.get(i + 1)));
      }
    }
    return terminal.variable(PREFIX + "CONFIG").map(Path::of);
  }

  private void read(Path file, CommandLine allCommands) {
    Set<String> known = keysUnder(allCommands).collect(Collectors.toSet());
    for (SettingsFile.Line line : SettingsFile.lines(file)) {
      if (!known.contains(line.key())) {
        throw new SettingsFile.Invalid(
            file,
            "line "
                + line.number()
                + " sets "
                + Quoting.of(line.key())
                + ", which is no option; write one as threads=4 or worker.threads=4");
      } else if (!line.value().isEmpty()) {
        inFile
            .computeIfAbsent(line.key(), key -> new ArrayList<>())
            .add(new Found(line.value(), "line " + line.number() + " of " + file));
      }
    }
  }

  private static Stream<String> keysUnder(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    return spec.subcommands().isEmpty()
        ? spec.options().stream()
            .filter(OptionDefaults::isSetting)
            .flatMap(option -> keysOf(spec, option).stream())
        : spec.subcommands().values().stream().flatMap(OptionDefaults::keysUnder);
  }

  private List<String> flagsFor(CommandSpec command, OptionSpec option) {
    List<String> flags = new ArrayList<>();
    for (Found found : find(keysOf(command, option))) {
      origins.put(option.longestName(), found.origin());
      if (option.arity().max() > 0) {
        flags.add(option.longestName() + "=" + found.value());
      } else if (isOn(found)) {
        flags.add(option.longestName());
      } else if (option.negatable()) {
        flags.add("--no-" + nameOf(option));
      }
    }
    return flags;
  }

  private List<Found> find(List<String> keys) {
    for (String key : keys) {
      String variable = PREFIX + key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
      Optional<String> value = terminal.variable(variable);
      if (value.isPresent()) {
        return List.of(new Found(value.get(), variable));
      }
    }
    for (String key : keys) {
      if (inFile.containsKey(key)) {
        return inFile.get(key);
      }
    }
    return List.of();
  }

  private static boolean isOn(Found found) {
    return switch (found.value().toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default ->
          throw new BadInputException(
              found.origin() + " must be true or false, not " + Quoting.of(found.value()));
    };
  }
}
