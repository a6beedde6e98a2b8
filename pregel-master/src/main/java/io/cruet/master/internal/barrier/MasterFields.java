package io.cruet.master.internal.barrier;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.cruet.api.Declaration;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.Programs;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Saves and restores the Java fields of the master's program object, so that they survive a change
 * of master. Only fields that differ from those of a newly constructed object are saved. A field is
 * not restored if it is transient, if Kryo cannot serialize it, or if it refers back to the
 * program.
 */
final class MasterFields {
  private final VertexProgram program;
  private final KryoSerializer serializer;

  /** The serialized value that the constructor gave each field. */
  private final Map<Field, byte[]> fresh = new LinkedHashMap<>();

  MasterFields(ProgramInstance instance) {
    this.program = instance.program();
    this.serializer =
        new KryoSerializer(
            program.getClass(),
            Stream.concat(
                    Stream.of(refusing(VertexProgram.class), refusing(Declaration.class)),
                    Programs.declarations(program).codings().stream())
                .toList());
    for (Class<?> type = program.getClass();
        !type.getPackageName().equals(VertexProgram.class.getPackageName());
        type = requireNonNull(type.getSuperclass())) {
      for (Field field : type.getDeclaredFields()) {
        if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
            && !Declaration.class.isAssignableFrom(field.getType())
            && field.trySetAccessible()) {
          encode(field).ifPresent(bytes -> fresh.put(field, bytes));
        }
      }
    }
  }

  private static <T> Declarations.Coding<?> refusing(Class<T> type) {
    return new Declarations.Coding<>(
        type,
        (out, part) -> {
          throw new IllegalArgumentException("it is a part of the program");
        },
        in -> {
          throw new IOException("no part of a program was written");
        });
  }

  private Optional<byte[]> encode(Field field) {
    try {
      Output bytes = new Output(64, -1);
      serializer.write(bytes, field.get(program));
      return Optional.of(bytes.toBytes());
    } catch (IllegalAccessException | IllegalArgumentException uncopyable) {
      return Optional.empty();
    }
  }

  private static String nameOf(Field field) {
    return field.getDeclaringClass().getSimpleName() + "." + field.getName();
  }

  Map<String, byte[]> save() {
    Map<String, byte[]> saved = new HashMap<>();
    fresh.forEach(
        (field, first) ->
            encode(field)
                .filter(now -> !Arrays.equals(now, first))
                .ifPresent(now -> saved.put(nameOf(field), now)));
    return saved;
  }

  void restore(Map<String, byte[]> saved) {
    for (Field field : fresh.keySet()) {
      byte[] bytes = saved.get(nameOf(field));
      try {
        if (bytes != null) {
          field.set(program, serializer.read(new Input(bytes)));
        }
      } catch (IllegalAccessException | KryoException e) {
        throw new ProgramFailure(
            program.getClass(), "while its field " + field.getName() + " was being recovered", e);
      }
    }
  }
}
