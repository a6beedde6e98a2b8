package io.cruet.graph.internal.io.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words by which tools and people head the columns of an edge table. */
final class ColumnHeadings {
  private static final String NOUN = "(node|vertex|user|page|station|airport)?(id|name|label)?";
  private static final String THING =
      "(node|vertex|id|user|person|protein|gene|name|word|numericid|nodeid)";

  /** Pairs of source and target headings, the surest first, in lower case with no punctuation. */
  private static final List<Pattern> NUMBERED = pair(THING + "(1|a)", THING + "(2|b)");

  private static final List<List<Pattern>> ENDS =
      List.of(
          pair("startid.*", "endid.*"),
          pair("source", "target"),
          pair(
              NOUN + "(source|src|from|origin|orig|sender)" + NOUN,
              NOUN + "(target|tgt|trg|dst|dest|destination|to|receiver|recipient|sink)" + NOUN),
          pair("start" + NOUN, "end" + NOUN),
          NUMBERED,
          pair("follower" + NOUN, "(followee|followed|following)" + NOUN),
          pair("parent" + NOUN, "child" + NOUN),
          pair("citing" + NOUN, "cited" + NOUN));

  private static final List<Pattern> WEIGHTS =
      Stream.of(
              "(edge)?weights?(float|double|int|long)?",
              "(cost|distance|dist|length|rating|value|capacity|w|wt)(float|double|int|long)?")
          .map(Pattern::compile)
          .toList();

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private final List<String> words;

  ColumnHeadings(List<String> row) {
    this.words = row.stream().map(ColumnHeadings::simplify).toList();
  }

  private static List<Pattern> pair(String source, String target) {
    return List.of(Pattern.compile(source), Pattern.compile(target));
  }

  private static String simplify(String heading) {
    return PUNCTUATION.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** Returns the source and target columns, if well-known headings name both. */
  Optional<ColumnRoles> ends() {
    for (List<Pattern> pair : ENDS) {
      int source = find(pair.get(0));
      int target = find(pair.get(1));
      if (source != ColumnRoles.NONE && target != ColumnRoles.NONE) {
        return Optional.of(new ColumnRoles(source, target, ColumnRoles.NONE));
      }
    }
    return Optional.empty();
  }

  /** Returns whether the ends are headed like node1 and node2, which might be vertices too. */
  boolean couldBeNames() {
    return ends()
        .filter(ends -> NUMBERED.get(0).matcher(words.get(ends.source())).matches())
        .isPresent();
  }

  int weight() {
    return WEIGHTS.stream()
        .mapToInt(this::find)
        .filter(column -> column != ColumnRoles.NONE)
        .findFirst()
        .orElse(ColumnRoles.NONE);
  }

  /** Returns the column with that heading, whatever its case and punctuation, or none. */
  int indexOf(String heading) {
    return words.indexOf(simplify(heading));
  }

  /** Returns whether another column has the same heading. */
  boolean isRepeated(int column) {
    return words.indexOf(words.get(column)) != words.lastIndexOf(words.get(column));
  }

  private int find(Pattern pattern) {
    for (int column = 0; column < words.size(); column++) {
      if (pattern.matcher(words.get(column)).matches()) {
        return column;
      }
    }
    return ColumnRoles.NONE;
  }
}
