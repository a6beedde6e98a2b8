package io.cruet.graph.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.apache.commons.io.input.ReaderInputStream;

/**
 * Brings a document to UTF-8 where it says, or shows, that it is in something else. A single-byte
 * code page does neither, so {@link NameDecoder} deals with that name by name.
 */
public final class Encodings {
  private Encodings() {}

  /** Returns the document without a byte-order mark, and in UTF-8 unless it is in a code page. */
  public static Document decode(Document raw, ReadOptions options, ReadDiagnostics diagnostics)
      throws IOException {
    if (raw.startsWith(0xEF, 0xBB, 0xBF)) {
      diagnostics.note("UTF-8 with a byte-order mark");
      return raw.asUtf8(raw.stream(3));
    } else if (raw.startsWith(0xFF, 0xFE, 0, 0) || raw.startsWith(0, 0, 0xFE, 0xFF)) {
      return transcode(raw, Charset.forName("UTF-32"), diagnostics);
    } else if (raw.startsWith(0xFF, 0xFE) || raw.startsWith(0xFE, 0xFF)) {
      return transcode(raw, Charset.forName("UTF-16"), diagnostics);
    }
    Charset charset = options.encoding().orElseGet(() -> unmarked(raw.head()));
    if (!charset.equals(UTF_8)) {
      return transcode(raw, charset, diagnostics);
    }
    return options.encoding().isPresent() ? raw.asUtf8(raw.stream(0)) : raw;
  }

  /**
   * UTF-16 with no mark shows itself: its digits and separators all have a zero on the same side.
   */
  private static Charset unmarked(byte[] head) {
    int[] zeros = new int[2];
    int printable = 0;
    int length = Math.min(head.length, 4096) & ~1;
    for (int i = 0; i < length; i++) {
      if (head[i] == 0) {
        zeros[i & 1]++;
        int other = head[i ^ 1] & 0xFF;
        printable += other >= ' ' || other == '\t' || other == '\n' || other == '\r' ? 1 : 0;
      }
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most < Math.max(2, length / 16)
        || printable < (zeros[0] + zeros[1]) * 0.99
        || Math.min(zeros[0], zeros[1]) > most / 4) {
      return UTF_8;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  private static Document transcode(Document raw, Charset charset, ReadDiagnostics diagnostics)
      throws IOException {
    diagnostics.note("encoded in " + charset.name());
    Reader strict =
        new InputStreamReader(raw.stream(0), charset.newDecoder()) {
          @Override
          public int read(char[] into, int at, int length) throws IOException {
            try {
              return super.read(into, at, length);
            } catch (CharacterCodingException e) {
              throw raw.error(
                  "it is not valid "
                      + charset.name()
                      + ", or is cut off; if it is in another encoding, name that with --encoding");
            }
          }
        };
    return raw.asUtf8(ReaderInputStream.builder().setReader(strict).setCharset(UTF_8).get());
  }
}
