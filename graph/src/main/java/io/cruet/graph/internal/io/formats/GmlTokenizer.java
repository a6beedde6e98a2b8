package io.cruet.graph.internal.io.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.LineReader;
import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a GML file into words, numbers, strings and brackets. */
final class GmlTokenizer {
  /** What a token is. */
  enum Kind {
    WORD,
    STRING,
    OPEN,
    CLOSE,
    END
  }

  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,6})|#[xX](\\p{XDigit}{1,5})|(amp|quot|lt|gt|apos));");
  private static final Map<String, String> NAMED =
      Map.of("amp", "&", "quot", "\"", "lt", "<", "gt", ">", "apos", "'");

  private final LineSource source;
  private final LineBlock block;
  private final ByteArrayOutputStream token = new ByteArrayOutputStream();
  private int at;
  private int end;

  GmlTokenizer(LineSource source) {
    this.source = source;
    this.block = source.lines.current();
  }

  long line() {
    return Math.max(1, block.line());
  }

  Kind next() {
    token.reset();
    while (at == end || isBlank(block.text()[at]) || block.text()[at] == '#') {
      if (at < end) {
        at = block.text()[at] == '#' ? end : at + 1;
      } else if (!nextLine()) {
        return Kind.END;
      }
    }
    byte[] text = block.text();
    int start = at++;
    if (text[start] == '"') {
      readString();
      return Kind.STRING;
    }
    boolean bracket = text[start] == '[' || text[start] == ']';
    while (!bracket
        && at < end
        && !isBlank(text[at])
        && text[at] != '['
        && text[at] != ']'
        && text[at] != '"') {
      at++;
    }
    token.write(text, start, at - start);
    return !bracket ? Kind.WORD : text[start] == '[' ? Kind.OPEN : Kind.CLOSE;
  }

  private static boolean isBlank(byte character) {
    return character >= 0 && character <= ' ';
  }

  private void readString() {
    long start = line();
    while (true) {
      int from = at;
      while (at < end && block.text()[at] != '"') {
        at++;
      }
      token.write(block.text(), from, at - from);
      if (at < end) {
        at++;
        return;
      } else if (token.size() > LineReader.MAX_LINE_BYTES || !nextLine()) {
        throw source.document.error(
            start,
            "a string is not closed within the file, or the limit of "
                + LineReader.MAX_LINE_BYTES
                + " bytes");
      }
      token.write('\n');
    }
  }

  private boolean nextLine() {
    boolean found = source.lines.next();
    at = found ? block.lineStart() : 0;
    end = found ? block.lineEnd() : 0;
    return found;
  }

  /** Returns a key or a number. */
  String word() {
    return token.toString(ISO_8859_1);
  }

  /** Returns the token as a name, with HTML entities decoded. */
  String name() {
    String text = source.codePageDetector.decode(token.toByteArray(), 0, token.size(), line());
    return text.indexOf('&') < 0 ? text : ENTITY.matcher(text).replaceAll(GmlTokenizer::character);
  }

  private static String character(MatchResult entity) {
    if (entity.group(3) != null) {
      return requireNonNull(NAMED.get(entity.group(3)));
    }
    int code =
        entity.group(1) != null
            ? Integer.parseInt(entity.group(1))
            : Integer.parseInt(entity.group(2), 16);
    return Matcher.quoteReplacement(Character.toString(code));
  }
}
