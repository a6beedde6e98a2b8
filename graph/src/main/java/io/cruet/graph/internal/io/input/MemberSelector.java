package io.cruet.graph.internal.io.input;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Chooses the graph among the files of an archive or a folder, which it sees one at a time. */
final class MemberSelector {
  static final int MAX_MEMBERS = 1_000_000;

  private static final int MAX_LISTED = 20;
  private static final Pattern PART = Pattern.compile("part-.*");

  /**
   * Files that are not the graph: hidden files, Spark's markers, and extras in a download, such as
   * KONECT's notes.
   */
  private static final Pattern IGNORED =
      Pattern.compile(
          "(?i)[._].*|(readme|licen[cs]e|copying|notice|citation)\\b.*|(meta|ent|rel)\\..*|.*\\.(md|html?|pdf|png|jpg|properties|crc)");

  private final String label;
  private final @Nullable String wanted;
  private final List<String> likely = new ArrayList<>();
  private final List<String> all = new ArrayList<>();
  private int offered;
  private int matches;
  private boolean ambiguous;

  MemberSelector(String label, @Nullable String wanted) {
    this.label = label;
    this.wanted = wanted == null ? null : wanted.replaceAll("^\\./|/$", "");
  }

  static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private static String folderOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  private static boolean isPart(String path) {
    return PART.matcher(baseName(path)).matches();
  }

  /** Returns whether to read a file. */
  boolean offer(String path) {
    if (++offered > MAX_MEMBERS) {
      throw new BadInputException(
          label + ": it holds more than the limit of " + MAX_MEMBERS + " files");
    } else if (path.equals("[Content_Types].xml") || path.equals("META-INF/manifest.xml")) {
      throw new BadInputException(
          label + ": it is a spreadsheet or another office document; save the sheet as CSV");
    }
    if (all.size() < MAX_LISTED && !baseName(path).startsWith(".")) {
      all.add(path);
    }
    if (!isLikely(path)) {
      return false;
    }
    if (matches++ < MAX_LISTED) {
      likely.add(path);
    }
    String first = likely.get(0);
    ambiguous |=
        matches > 1 && !(isPart(first) && isPart(path) && folderOf(first).equals(folderOf(path)));
    return !ambiguous;
  }

  private boolean isLikely(String path) {
    if (wanted == null) {
      return !IGNORED.matcher(baseName(path)).matches();
    }
    return ("/" + path).endsWith("/" + wanted)
        || (isPart(path) && ("/" + folderOf(path)).endsWith("/" + wanted));
  }

  /** Checks that the choice was clear, once every file has been offered. */
  void conclude(ReadDiagnostics diagnostics) {
    if (ambiguous) {
      throw new BadInputException(
          label
              + ": it holds several files that might be the graph: "
              + list(likely, matches)
              + "; choose one with --member NAME");
    } else if (offered == 0) {
      throw new BadInputException(label + ": it is empty");
    } else if (matches == 0) {
      throw new BadInputException(
          label
              + ": it holds "
              + (wanted == null ? "no graph" : "no file " + Quoting.of(wanted))
              + ", but only "
              + list(all, offered)
              + "; choose with --member NAME");
    }
    diagnostics.note(
        matches == 1 ? "the member " + likely.get(0) : matches + " parts, from " + likely.get(0));
  }

  private static String list(List<String> names, int count) {
    return String.join(", ", names) + (count > MAX_LISTED ? " and more" : "");
  }
}
