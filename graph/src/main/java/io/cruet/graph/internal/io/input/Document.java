package io.cruet.graph.internal.io.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Locale;
import org.apache.commons.io.input.CloseShieldInputStream;

/**
 * The unpacked bytes of one file, with the label that messages use for it. Its first bytes, the
 * <em>head</em>, can be inspected before it is read.
 */
public final class Document {
  /** How much of a document can be looked at before it is read. */
  public static final int HEAD_BYTES = 1 << 16;

  private final String label;
  private final String fileName;
  private final byte[] head;
  private final InputStream rest;
  private final boolean knownUtf8;

  /**
   * Reads the head of a stream, which stays the caller's to close.
   *
   * @param fileName the name whose extension hints at the format
   */
  public Document(String label, String fileName, InputStream bytes) throws IOException {
    this(label, fileName, bytes, false);
  }

  private Document(String label, String fileName, InputStream bytes, boolean knownUtf8)
      throws IOException {
    this.knownUtf8 = knownUtf8;
    this.label = label;
    this.fileName = fileName.toLowerCase(Locale.ROOT);
    this.head = bytes.readNBytes(HEAD_BYTES);
    this.rest = bytes;
  }

  /** Returns the same document, given as bytes that are UTF-8 whatever its text may declare. */
  public Document asUtf8(InputStream bytes) throws IOException {
    return new Document(label, fileName, bytes, true);
  }

  public boolean isKnownUtf8() {
    return knownUtf8;
  }

  public String label() {
    return label;
  }

  /** Returns the file's name in lower case, without the extensions of its packaging. */
  public String fileName() {
    return fileName;
  }

  /** Returns the first bytes, which the caller must not change. */
  public byte[] head() {
    return head;
  }

  public boolean textStartsWith(int offset, String ascii) {
    return offset + ascii.length() <= head.length
        && new String(head, offset, ascii.length(), ISO_8859_1).equals(ascii);
  }

  public boolean startsWith(int... magic) {
    for (int i = 0; i < magic.length; i++) {
      if (i == head.length || head[i] != (byte) magic[i]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns a stream of the bytes from offset {@code skip}, which must be within the head. A
   * document can be read only once.
   */
  public InputStream stream(int skip) {
    InputStream unclosed = CloseShieldInputStream.wrap(rest); // An archive may have more files.
    return new SequenceInputStream(
        new ByteArrayInputStream(head, skip, head.length - skip), unclosed);
  }

  public String place(long line) {
    return label + ", line " + line;
  }

  public BadInputException error(long line, String problem) {
    return new BadInputException(place(line) + ": " + problem);
  }

  public BadInputException error(String problem) {
    return new BadInputException(label + ": " + problem);
  }
}
