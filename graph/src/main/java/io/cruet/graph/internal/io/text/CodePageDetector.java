package io.cruet.graph.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import java.nio.charset.Charset;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides, for one document, whether names that are not UTF-8 are Windows-1252, which has all of
 * Latin-1's letters. They are, unless other names prove the document to be UTF-8. Thread-safe.
 */
public final class CodePageDetector {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final long NEVER = Long.MAX_VALUE;

  private final Document document;
  private final boolean declared;
  private final AtomicLong firstUtf8Line = new AtomicLong(NEVER);
  private final AtomicLong firstOtherLine = new AtomicLong(NEVER);

  public CodePageDetector(Document document, ReadOptions options) {
    this.document = document;
    this.declared = options.encoding().isPresent();
  }

  /** Returns whether the bytes can be used as they are. If not, use {@link #decode}. */
  public boolean isUtf8(byte[] text, int from, int to, long line) {
    int at = from;
    while (at < to && text[at] >= 0) {
      at++;
    }
    if (at == to) {
      return true;
    }
    boolean valid = isWellFormed(text, at, to);
    AtomicLong first = valid ? firstUtf8Line : firstOtherLine;
    if (line < first.get()) {
      first.accumulateAndGet(line, Math::min);
    }
    return valid;
  }

  public String decode(byte[] text, int from, int to, long line) {
    if (isUtf8(text, from, to, line)) {
      return new String(text, from, to - from, UTF_8);
    }
    String name = new String(text, from, to - from, WINDOWS_1252);
    if (declared || name.indexOf('\uFFFD') >= 0) { // the replacement character
      throw document.error(
          line, Quoting.of(name) + " is not valid UTF-8; name the file's encoding with --encoding");
    }
    return name;
  }

  /** Reports the outcome, once the whole document has been read. */
  public void conclude(ReadDiagnostics diagnostics) {
    long other = firstOtherLine.get();
    if (other != NEVER && firstUtf8Line.get() != NEVER) {
      throw document.error(
          other,
          "this line is not UTF-8, though line "
              + firstUtf8Line.get()
              + " is; mend the line, or name the file's encoding with --encoding");
    } else if (other != NEVER) {
      diagnostics.note("encoded in Windows-1252 or Latin-1");
      diagnostics.warn(
          "code page",
          document,
          other,
          "the text is not UTF-8, so it is read as Windows-1252; if names look wrong, use"
              + " --encoding");
    }
  }

  /** Checks against Unicode's table of well-formed sequences, without allocating. */
  private static boolean isWellFormed(byte[] text, int from, int to) {
    for (int at = from; at < to; ) {
      int lead = text[at++] & 0xFF;
      if (lead < 0x80) {
        continue;
      }
      int more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
      if (lead < 0xC2 || lead > 0xF4 || at + more > to) {
        return false;
      }
      int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
      int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
      for (; more > 0; more--, low = 0x80, high = 0xBF) {
        int next = text[at++] & 0xFF;
        if (next < low || next > high) {
          return false;
        }
      }
    }
    return true;
  }
}
