package io.cruet.graph.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import io.cruet.graph.internal.storage.layout.VertexNames;
import java.util.Arrays;

/** One thread's way from a field to a vertex's key. */
public final class NameDecoder {

  private final Document document;
  private final CodePageDetector codePageDetector;
  private final EdgeWriter writer;
  private final byte[] prefix;
  private byte[] prefixed;
  private boolean forEdges;

  /** Makes a decoder that puts a prefix, which may be empty, before every name. */
  public NameDecoder(
      Document document, CodePageDetector codePageDetector, EdgeWriter writer, String prefix) {
    this.document = document;
    this.codePageDetector = codePageDetector;
    this.writer = writer;
    this.prefix = prefix.getBytes(UTF_8);
    this.prefixed = this.prefix;
  }

  /** Makes it give keys that are good only as {@link EdgeWriter#keyForNextEdge} says. */
  public void useOnlyForEdges() {
    forEdges = true;
  }

  public int key(LineFields fields, int index) {
    byte[] text = fields.text();
    int from = fields.from(index);
    int to = fields.to(index);
    if (!codePageDetector.isUtf8(text, from, to, fields.line())) {
      return key(codePageDetector.decode(text, from, to, fields.line()), fields.line());
    }
    return key(text, from, to, fields.line());
  }

  public int key(String name, long line) {
    byte[] text = name.getBytes(UTF_8);
    return key(text, 0, text.length, line);
  }

  private int key(byte[] text, int from, int to, long line) {
    int length = to - from;
    if (length == 0) {
      throw document.error(line, "a vertex has an empty name");
    } else if (length > VertexNames.MAX_NAME_BYTES) {
      throw document.error(
          line, "a name has " + length + " bytes, and the limit is " + VertexNames.MAX_NAME_BYTES);
    }
    for (int i = from; i < to; i++) {
      if (text[i] == 0) {
        throw document.error(
            line, "a name holds a zero byte, so the file is damaged or is not text");
      }
    }
    if (prefix.length == 0) {
      return keyOf(text, from, to);
    }
    if (prefixed.length < prefix.length + length) {
      prefixed = Arrays.copyOf(prefix, prefix.length + 2 * length);
    }
    System.arraycopy(text, from, prefixed, prefix.length, length);
    return keyOf(prefixed, 0, prefix.length + length);
  }

  private int keyOf(byte[] text, int from, int to) {
    return forEdges ? writer.keyForNextEdge(text, from, to) : writer.key(text, from, to);
  }
}
