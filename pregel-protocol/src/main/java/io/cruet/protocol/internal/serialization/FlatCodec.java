package io.cruet.protocol.internal.serialization;

import static java.lang.invoke.MethodType.methodType;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Output;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * Writes and reads the objects of one <em>flat</em> class: a string, a boxed primitive, a UUID, an
 * enum, or a record whose components are primitive or flat.
 *
 * <p>Such an object is immutable, has no cycles, and the class of each part is known in advance. So
 * it needs none of Kryo's reflection, class numbers or tracking of references. Its parts are
 * written one after another, by method handles that are composed once for each class and that the
 * JIT compiler turns into straight code. A record is rebuilt by its canonical constructor, so that
 * its validation runs. Any number of threads may share a codec.
 */
final class FlatCodec {
  /** The flat classes of the JDK that are not enums. */
  static final List<Class<?>> BASIC_TYPES =
      List.of(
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

  /** A record with more parts is left to Kryo. A record that contains itself has endlessly many. */
  private static final int MAX_PARTS = 100;

  private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

  private static final ClassValue<FlatCodec> CODECS =
      new ClassValue<>() {
        @Override
        protected FlatCodec computeValue(Class<?> type) {
          try {
            return new FlatCodec(type);
          } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(type.getName() + " is not a flat class", e);
          }
        }
      };

  private final MethodHandle writer;
  private final MethodHandle reader;

  private FlatCodec(Class<?> type) throws ReflectiveOperationException {
    this.writer = writerOf(type).asType(methodType(void.class, Output.class, Object.class));
    this.reader = readerOf(type).asType(methodType(Object.class, FlatInput.class));
  }

  /** Returns the codec of a class that {@link #isFlat}. */
  static FlatCodec of(Class<?> type) {
    return CODECS.get(type);
  }

  /** Returns whether a class is flat, and neither it nor any of its parts is excluded. */
  static boolean isFlat(Class<?> type, Predicate<Class<?>> excluded) {
    List<Class<?>> parts = new ArrayList<>(List.of(type));
    for (int i = 0; i < parts.size(); i++) {
      Class<?> part = parts.get(i);
      if (part.isPrimitive()) {
        continue;
      }
      if (parts.size() > MAX_PARTS || excluded.test(part) || hasOwnKryoFormat(part)) {
        return false;
      } else if (part.isRecord() && isOpen(part)) {
        parts.addAll(List.of(componentTypesOf(part)));
      } else if (!part.isEnum() && !BASIC_TYPES.contains(part)) {
        return false;
      }
    }
    return parts.size() <= MAX_PARTS;
  }

  private static boolean hasOwnKryoFormat(Class<?> type) {
    return !BASIC_TYPES.contains(type)
        && (KryoSerializable.class.isAssignableFrom(type)
            || type.isAnnotationPresent(DefaultSerializer.class));
  }

  private static boolean isOpen(Class<?> type) {
    return type.getModule().isOpen(type.getPackageName(), FlatCodec.class.getModule());
  }

  void write(Output out, Object object) {
    try {
      writer.invokeExact(out, object);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new UndeclaredThrowableException(e);
    }
  }

  Object read(FlatInput in) {
    try {
      return (Object) reader.invokeExact(in);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new UndeclaredThrowableException(e);
    }
  }

  /** Returns a handle {@code (Output, T) -> void} for values that are not null. */
  private static MethodHandle writerOf(Class<?> type) throws ReflectiveOperationException {
    if (type.isRecord()) {
      return recordWriterOf(type);
    }
    Class<?> written = type.isEnum() ? Enum.class : unboxed(type);
    return LOOKUP
        .findStatic(FlatOutput.class, "write", methodType(void.class, Output.class, written))
        .asType(methodType(void.class, Output.class, type));
  }

  private static MethodHandle recordWriterOf(Class<?> type) throws ReflectiveOperationException {
    MethodHandle all = MethodHandles.empty(methodType(void.class, Output.class, type));
    RecordComponent[] components = type.getRecordComponents();
    for (int i = components.length - 1; i >= 0; i--) {
      Method accessor = components[i].getAccessor();
      accessor.setAccessible(true);
      MethodHandle one =
          MethodHandles.filterArguments(
              componentWriterOf(components[i].getType()), 1, LOOKUP.unreflect(accessor));
      all = MethodHandles.foldArguments(all, one);
    }
    return all;
  }

  /** A component that may be null starts with a byte that says whether it is present. */
  private static MethodHandle componentWriterOf(Class<?> type) throws ReflectiveOperationException {
    MethodHandle writer = writerOf(type);
    if (type.isPrimitive()) {
      return writer;
    }
    MethodHandle isPresent =
        LOOKUP
            .findStatic(
                FlatOutput.class,
                "writePresence",
                methodType(boolean.class, Output.class, Object.class))
            .asType(methodType(boolean.class, Output.class, type));
    return MethodHandles.guardWithTest(isPresent, writer, MethodHandles.empty(writer.type()));
  }

  /** Returns a handle {@code (FlatInput) -> T} that reads what {@link #writerOf} writes. */
  private static MethodHandle readerOf(Class<?> type) throws ReflectiveOperationException {
    if (type.isRecord()) {
      return recordReaderOf(type);
    }
    MethodHandle reader =
        type.isEnum()
            ? MethodHandles.insertArguments(
                LOOKUP.findVirtual(
                    FlatInput.class, "readEnum", methodType(Object.class, Object[].class)),
                1,
                (Object) Objects.requireNonNull(type.getEnumConstants()))
            : basicReaderOf(unboxed(type));
    return reader.asType(methodType(type, FlatInput.class));
  }

  private static MethodHandle basicReaderOf(Class<?> type) throws ReflectiveOperationException {
    String name = type.getSimpleName();
    return LOOKUP.findVirtual(
        FlatInput.class,
        "read" + Character.toUpperCase(name.charAt(0)) + name.substring(1),
        methodType(type));
  }

  private static MethodHandle recordReaderOf(Class<?> type) throws ReflectiveOperationException {
    Class<?>[] types = componentTypesOf(type);
    Constructor<?> constructor = type.getDeclaredConstructor(types);
    constructor.setAccessible(true);
    MethodHandle all =
        MethodHandles.dropArguments(
            LOOKUP.unreflectConstructor(constructor), types.length, FlatInput.class);
    // Each fold supplies the last argument that is left, and runs before the folds inside it.
    for (int i = types.length - 1; i >= 0; i--) {
      all = MethodHandles.foldArguments(all, i, componentReaderOf(types[i]));
    }
    return all;
  }

  private static MethodHandle componentReaderOf(Class<?> type) throws ReflectiveOperationException {
    MethodHandle reader = readerOf(type);
    return type.isPrimitive()
        ? reader
        : MethodHandles.guardWithTest(
            basicReaderOf(boolean.class), reader, MethodHandles.empty(reader.type()));
  }

  private static Class<?>[] componentTypesOf(Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    for (int i = 0; i < types.length; i++) {
      types[i] = components[i].getType();
    }
    return types;
  }

  private static Class<?> unboxed(Class<?> type) {
    return methodType(type).unwrap().returnType();
  }
}
