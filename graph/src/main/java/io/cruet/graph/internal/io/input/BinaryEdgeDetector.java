package io.cruet.graph.internal.io.input;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.stream.IntStream;

/**
 * Detects from a file's first bytes whether it holds edges as little-endian 32-bit words, as in
 * Gemini's format.
 */
public final class BinaryEdgeDetector {
  /** An id below this has a high byte that is a control character, which text would not contain. */
  private static final int MAX_ID = 0x09000000;

  private BinaryEdgeDetector() {}

  /** Returns 2 for pairs of ids, 3 for pairs that each have a float, and 0 for anything else. */
  public static int wordsPerEdge(byte[] head) {
    IntBuffer buffer = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    int[] words = new int[buffer.remaining()];
    buffer.get(words);
    if (words.length < 2 || isText(words) || IntStream.of(words).allMatch(word -> word == 0)) {
      return 0;
    } else if (IntStream.of(words).allMatch(BinaryEdgeDetector::isId)) {
      return 2;
    }
    boolean triples =
        IntStream.range(0, words.length)
            .allMatch(i -> i % 3 == 2 ? words[i] == 0 || !isId(words[i]) : isId(words[i]));
    return triples && (words.length > 3 || !Float.isNaN(Float.intBitsToFloat(words[2]))) ? 3 : 0;
  }

  private static boolean isId(int word) {
    return word >= 0 && word < MAX_ID;
  }

  /**
   * UTF-8 and UTF-16 text has no 16-bit unit below a tab. UTF-32 has, but it starts with a
   * byte-order mark.
   */
  private static boolean isText(int[] words) {
    for (int word : words) {
      if ((word & 0xFFFF) < '\t' || (word >>> 16 < '\t' && words[0] != 0xFEFF)) {
        return false;
      }
    }
    return true;
  }
}
