package io.cruet.graph.internal.storage.layout;

import static io.cruet.graph.internal.storage.cache.BlockCursor.intAt;
import static io.cruet.graph.internal.storage.cache.BlockCursor.longAt;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.storage.cache.BlockCursor;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One thread's way between names, ranks and ids. See {@link VertexNames}. */
public final class NameCursor implements AutoCloseable {
  private final int count;
  private final BlockCursor<long[]> words;
  private final @Nullable BlockCursor<byte[]> text;
  private final @Nullable BlockCursor<int[]> ranks;
  private final @Nullable BlockCursor<int[]> ids;

  NameCursor(
      int count,
      BlockCursor<long[]> words,
      @Nullable BlockCursor<byte[]> text,
      @Nullable BlockCursor<int[]> ranks,
      @Nullable BlockCursor<int[]> ids) {
    this.count = count;
    this.words = words;
    this.text = text;
    this.ranks = ranks;
    this.ids = ids;
  }

  public int rankOf(int id) {
    return ranks == null ? id : intAt(ranks, id);
  }

  public int idAt(int rank) {
    return ids == null ? rank : intAt(ids, rank);
  }

  public String nameOf(int id) {
    return nameAt(rankOf(id));
  }

  public String nameAt(int rank) {
    return text == null
        ? Long.toString(longAt(words, rank))
        : new String(bytesAt(text, rank), UTF_8);
  }

  /** Returns the name at a rank, in a graph whose names are all numbers. */
  public long numberAt(int rank) {
    return longAt(words, rank);
  }

  /** Copies the names at consecutive ranks, in a graph whose names are all numbers. */
  public void copyNumbers(int firstRank, long[] into, int count) {
    words.copy(firstRank, into, 0, count);
  }

  /** Returns the id of the vertex with exactly that name, or -1. It is a binary search. */
  public int find(String name) {
    byte[] bytes = name.getBytes(UTF_8);
    BlockCursor<byte[]> all = text;
    if (all != null) {
      return search(rank -> Arrays.compareUnsigned(bytesAt(all, rank), bytes));
    }
    if (!NumericNames.isCanonical(bytes, 0, bytes.length)) {
      return -1;
    }
    long number = NumericNames.parse(bytes, 0, bytes.length);
    return search(rank -> Long.compare(longAt(words, rank), number));
  }

  private int search(IntUnaryOperator compareAt) {
    int low = 0;
    int high = count - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = compareAt.applyAsInt(middle);
      if (order == 0) {
        return idAt(middle);
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }

  private byte[] bytesAt(BlockCursor<byte[]> all, int rank) {
    long start = longAt(words, rank);
    byte[] bytes = new byte[(int) (longAt(words, rank + 1L) - start)];
    all.copy(start, bytes, 0, bytes.length);
    return bytes;
  }

  /** Unpins the blocks. The cursor can be used again. */
  @Override
  public void close() {
    words.close();
    if (text != null) {
      text.close();
    }
    if (ranks != null && ids != null) {
      ranks.close();
      ids.close();
    }
  }
}
