package io.cruet.service.internal;

import io.cruet.api.VertexProgram;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The programs that a service runs, by their short names. */
record ProgramRegistry(Map<String, Class<? extends VertexProgram>> byName) {
  Set<String> names() {
    return byName.keySet();
  }

  Class<? extends VertexProgram> named(String name) {
    return Optional.ofNullable(byName.get(name))
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no program "
                        + Quoting.of(name)
                        + "; use one of "
                        + String.join(", ", names())));
  }

  /** Returns a program's short name, or the class name if the program is not registered here. */
  String nameOf(String className) {
    return names().stream()
        .filter(name -> named(name).getName().equals(className))
        .findFirst()
        .orElse(className);
  }
}
