package io.cruet.graph.internal.io.table;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.Separator;

/** Which lines of a table, and which ends of lines, are comments. */
final class CommentSyntax {
  private final String marks;
  private final boolean declared;

  CommentSyntax(ReadOptions options) {
    this.marks = options.comments().orElse("#%");
    this.declared = options.comments().isPresent();
  }

  boolean isMark(int character) {
    return character > 0 && marks.indexOf(character) >= 0;
  }

  boolean starts(LineFields fields) {
    return isMark(fields.first(0)) && !fields.firstQuoted();
  }

  /** Returns whether a line that starts with a mark might be an edge from, say, a hashtag. */
  boolean mightBeEdge(LineFields fields, int width) {
    if (declared || fields.count() != width || fields.to(0) - fields.from(0) < 2) {
      return false;
    }
    byte second = fields.text()[fields.from(0) + 1];
    return second < 0 || Character.isLetterOrDigit(second);
  }

  /** Drops a comment that follows the fields of a line separated by blanks or tabs. */
  void trim(LineFields fields, Separator separator) {
    if (separator == Separator.BLANKS || separator == Separator.TAB) {
      for (int i = 2; i < fields.count(); i++) {
        boolean apart =
            separator == Separator.BLANKS
                || (i == fields.count() - 1
                    && fields.to(i) - fields.from(i) > 1
                    && fields.text()[fields.from(i) + 1] == ' ');
        if (fields.first(i) == '#' && isMark('#') && apart) {
          fields.truncate(i);
        }
      }
    }
  }
}
