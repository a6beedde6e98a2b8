package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The users' names for the vertices, sorted: numbers by value and text by code point. A name's
 * place in that order is its <em>rank</em>. Ids are ranks, unless the builder chose another order;
 * then two more arrays map between them.
 */
public final class VertexNames implements AutoCloseable {
  /** The longest name, in bytes of UTF-8. */
  public static final int MAX_NAME_BYTES = 1 << 16;

  /** By rank: the names themselves if numeric, or else where each starts in {@link #TEXT}. */
  public static final String WORDS = "names.words";

  /** All text names, in UTF-8, end to end. */
  public static final String TEXT = "names.text";

  public static final String RANK_OF_ID = "names.ranks";
  public static final String ID_OF_RANK = "names.ids";

  private final int count;
  private final BlockArray<long[]> words;
  private final @Nullable BlockArray<byte[]> text;
  private final @Nullable BlockArray<int[]> ranks;
  private final @Nullable BlockArray<int[]> ids;

  public VertexNames(Namespace graph, GraphHeader header, ClockCache cache) {
    this.count = (int) header.vertices();
    this.words = new BlockArray<>(graph.open(WORDS, ElementType.LONG), cache);
    this.text =
        header.numericNames() ? null : new BlockArray<>(graph.open(TEXT, ElementType.BYTE), cache);
    this.ranks =
        header.grouped() ? new BlockArray<>(graph.open(RANK_OF_ID, ElementType.INT), cache) : null;
    this.ids =
        header.grouped() ? new BlockArray<>(graph.open(ID_OF_RANK, ElementType.INT), cache) : null;
  }

  public NameCursor cursor() {
    return new NameCursor(count, words.cursor(), cursorOf(text), cursorOf(ranks), cursorOf(ids));
  }

  public long bytes() {
    return arrays().mapToLong(BlockArray::bytes).sum();
  }

  @Override
  public void close() {
    arrays().forEach(BlockArray::close);
  }

  private Stream<BlockArray<?>> arrays() {
    return Stream.<@Nullable BlockArray<?>>of(words, text, ranks, ids).filter(Objects::nonNull);
  }

  private static <A> @Nullable BlockCursor<A> cursorOf(@Nullable BlockArray<A> array) {
    return array == null ? null : array.cursor();
  }
}
