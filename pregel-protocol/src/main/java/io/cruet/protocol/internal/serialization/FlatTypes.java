package io.cruet.protocol.internal.serialization;

import io.cruet.api.internal.Declarations;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the {@linkplain FlatCodec flat} classes that a program is likely to use, in an order on
 * which all processes agree. They are looked for among its type arguments and nested classes, those
 * of its superclasses, and the classes that any of these permit if they are sealed. Only one thread
 * may use an instance.
 */
final class FlatTypes {
  /** A number must fit in seven bits. */
  private static final int MAX_TYPES = 128;

  private final Class<?>[] types;
  private final @Nullable FlatCodec[] codecs;

  /** A class for which the program declares a codec, or that has a part with one, is left out. */
  FlatTypes(Class<?> program, List<Declarations.Coding<?>> codings) {
    Set<Class<?>> found = new HashSet<>();
    for (Class<?> type = program; type != null; type = type.getSuperclass()) {
      for (Class<?> nested : type.getDeclaredClasses()) {
        addWithSubclasses(nested, found);
      }
      if (type.getGenericSuperclass() instanceof ParameterizedType parent) {
        for (Type argument : parent.getActualTypeArguments()) {
          if (argument instanceof Class<?> plain) {
            addWithSubclasses(plain, found);
          }
        }
      }
    }
    List<Class<?>> candidates = new ArrayList<>(found);
    candidates.sort(Comparator.comparing(Class::getName));
    candidates.addAll(FlatCodec.BASIC_TYPES);
    Predicate<Class<?>> hasCodec =
        part -> codings.stream().anyMatch(coding -> coding.type().isAssignableFrom(part));
    this.types =
        candidates.stream()
            .distinct()
            .filter(type -> FlatCodec.isFlat(type, hasCodec))
            .limit(MAX_TYPES)
            .toArray(Class<?>[]::new);
    this.codecs = new FlatCodec[types.length];
  }

  private static void addWithSubclasses(Class<?> type, Set<Class<?>> found) {
    if (found.add(type) && type.isSealed()) {
      for (Class<?> permitted : type.getPermittedSubclasses()) {
        addWithSubclasses(permitted, found);
      }
    }
  }

  /** Returns a class's number, or -1 if it has none. */
  int numberOf(Class<?> type) {
    for (int i = 0; i < types.length; i++) {
      if (types[i] == type) {
        return i;
      }
    }
    return -1;
  }

  FlatCodec codec(int number) {
    FlatCodec codec = codecs[number];
    if (codec == null) {
      codec = FlatCodec.of(types[number]);
      codecs[number] = codec;
    }
    return codec;
  }
}
