package io.cruet.graph.internal.io.read;

import io.cruet.graph.internal.io.input.Document;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Detects METIS files. The format has no signature, but an edge list is very unlikely to satisfy
 * its rules by chance.
 */
final class MetisDetector {
  private static final Pattern HEADER =
      Pattern.compile("(\\d{1,10})\\s+(\\d{1,18})(?:\\s+([01]{1,3})(?:\\s+(\\d{1,3}))?)?");
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  private MetisDetector() {}

  /**
   * Returns whether the lines of a document's head are METIS, and throws if they are an edge list
   * as well.
   */
  static boolean fits(Document text, String start) {
    String top =
        start
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("%"))
            .findFirst()
            .orElse("");
    return HEADER.matcher(top).matches() && fits(text, start.lines().map(String::strip).toList());
  }

  private static boolean fits(Document text, List<String> head) {
    boolean whole = text.head().length < Document.HEAD_BYTES;
    List<String> lines =
        head.stream()
            .limit(head.size() - (whole ? 0 : 1))
            .filter(line -> !line.startsWith("%"))
            .dropWhile(String::isEmpty)
            .toList();
    Matcher header = HEADER.matcher(lines.isEmpty() ? "" : lines.get(0));
    if (lines.size() < 2 || !header.matches()) {
      return false;
    }
    int flags = header.group(3) == null ? 0 : Integer.parseInt(header.group(3));
    int skipped =
        flags / 100
            + flags / 10 % 10 * (header.group(4) == null ? 1 : Integer.parseInt(header.group(4)));
    long vertices = Long.parseLong(header.group(1));
    Set<List<Long>> arcs = new HashSet<>();
    Set<Integer> widths = new HashSet<>(Set.of(fieldsOf(lines.get(0)).length));
    for (int vertex = 1; vertex < lines.size(); vertex++) {
      String[] fields = fieldsOf(lines.get(vertex));
      widths.add(fields.length);
      for (int i = skipped; i < fields.length; i += 1 + flags % 10) {
        long neighbor =
            fields[i].length() < 11 && fields[i].chars().allMatch(c -> c >= '0' && c <= '9')
                ? Long.parseLong(fields[i])
                : 0;
        if (neighbor < 1
            || neighbor > vertices
            || vertex > vertices
            || (neighbor < vertex && !arcs.contains(List.of(neighbor, (long) vertex)))) {
          return false;
        }
        arcs.add(List.of((long) vertex, neighbor));
      }
    }
    widths.remove(0);
    boolean mutual =
        arcs.stream()
            .allMatch(
                arc ->
                    arc.get(1) >= lines.size() || arcs.contains(List.of(arc.get(1), arc.get(0))));
    boolean counted =
        whole
            && arcs.size() == 2 * Long.parseLong(header.group(2))
            && arcs.stream()
                .allMatch(arc -> arc.get(1) < lines.size() && !arc.get(0).equals(arc.get(1)));
    if (!mutual || arcs.isEmpty() || (whole && !counted)) {
      return false;
    } else if (widths.size() == 1
        && (whole || arcs.stream().filter(arc -> arc.get(1) < arc.get(0)).count() > 100)) {
      throw text.error(
          "it is valid both as METIS and as an edge list; say which with --format metis or --format"
              + " edges");
    }
    return widths.size() > 1;
  }

  private static String[] fieldsOf(String line) {
    return line.isEmpty() ? new String[0] : BLANKS.split(line, -1);
  }
}
