package io.cruet.graph.internal.io.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Collects what a reader tells the user: notes on how it interpreted the input, and warnings. This
 * class is thread-safe.
 */
public final class ReadDiagnostics {
  private record Warning(Document document, long line, String text) {}

  private final List<String> general = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<String, Warning> warnings = new TreeMap<>();

  public synchronized void note(String text) {
    notes.add(text);
  }

  /**
   * Adds a warning. Only one of each kind is kept, that of the earliest line, so the result does
   * not depend on thread timing.
   */
  public synchronized void warn(String kind, Document document, long line, String text) {
    warnings.merge(
        kind,
        new Warning(document, line, text),
        (old, late) -> old.document().equals(document) && line < old.line() ? late : old);
  }

  /** Adds a warning that belongs to no one line. */
  public synchronized void warn(String text) {
    general.add(text);
  }

  public synchronized List<String> notes() {
    return List.copyOf(notes);
  }

  public synchronized List<String> warnings() {
    Stream<String> placed =
        warnings.values().stream()
            .sorted(Comparator.comparingLong(Warning::line))
            .map(warning -> warning.document().place(warning.line()) + ": " + warning.text());
    return Stream.concat(placed, general.stream()).toList();
  }
}
