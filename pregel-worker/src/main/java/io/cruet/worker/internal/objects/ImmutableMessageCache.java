package io.cruet.worker.internal.objects;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One thread's recently read messages, of those that nobody can change. A broadcast is one word for
 * all its receivers, so most of them can share an object and spare Kryo.
 */
public final class ImmutableMessageCache {
  private static final int SHIFT = 17;

  private static final Set<Class<?>> SIMPLE =
      Set.of(
          String.class,
          Long.class,
          Integer.class,
          Double.class,
          Float.class,
          Short.class,
          Byte.class,
          Character.class,
          Boolean.class,
          UUID.class);

  private static final ClassValue<Boolean> IS_IMMUTABLE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return isImmutable(type, new HashSet<>());
        }
      };

  private long[] words = {};
  private @Nullable Object[] objects = {};

  /** The places that are in use. */
  private final IntArrayList used = new IntArrayList();

  private static boolean isImmutable(Class<?> type, Set<Class<?>> seen) {
    return type.isPrimitive()
        || SIMPLE.contains(type)
        || (type.isRecord()
            && (!seen.add(type)
                || Stream.of(type.getRecordComponents())
                    .allMatch(part -> isImmutable(part.getType(), seen))));
  }

  private static int placeOf(long word) {
    return (int) ((word * 0x9E3779B97F4A7C15L) >>> -SHIFT);
  }

  public @Nullable Object get(long word) {
    int place = placeOf(word);
    return words.length > 0 && words[place] == word ? objects[place] : null;
  }

  public void offer(long word, Object message) {
    if (IS_IMMUTABLE.get(message.getClass())) {
      if (words.length == 0) {
        words = new long[1 << SHIFT];
        objects = new Object[words.length];
      }
      int place = placeOf(word);
      if (objects[place] == null) {
        used.add(place);
      }
      words[place] = word;
      objects[place] = message;
    }
  }

  /** Forgets all, as the next superstep uses the same words again. */
  public void clear() {
    used.forEach(place -> objects[place] = null);
    used.clear();
  }
}
