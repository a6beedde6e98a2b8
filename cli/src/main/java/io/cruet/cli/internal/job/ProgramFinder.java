package io.cruet.cli.internal.job;

import io.cruet.api.VertexProgram;
import io.cruet.graph.BadInputException;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the class that a command line's {@code PROGRAM} stands for. */
final class ProgramFinder {

  /** The names of the built-in programs, in order. */
  static final class BuiltIns implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(BuiltInPrograms.values()).map(BuiltInPrograms::toString).iterator();
    }
  }

  private ProgramFinder() {}

  static Class<? extends VertexProgram> find(String program, List<Path> jars) {
    Optional<BuiltInPrograms> builtIn = BuiltInPrograms.named(program);
    if (builtIn.isPresent()) {
      return builtIn.get().program;
    } else if (program.endsWith(".java")) {
      ProgramClassLoader compiled =
          SourceCompiler.compile(existing(Path.of(program)), jars, loaderOf(jars));
      return only(programsAmong(compiled.classNames(), compiled), program);
    } else if (program.endsWith(".jar")) {
      List<Path> all = Stream.concat(Stream.of(Path.of(program)), jars.stream()).toList();
      return only(programsAmong(classesIn(all.get(0)), loaderOf(all)), program);
    }
    return named(program, jars);
  }

  private static Class<? extends VertexProgram> named(String name, List<Path> jars) {
    ClassLoader loader = loaderOf(jars);
    try {
      Class<?> type = Class.forName(name, false, loader);
      if (!VertexProgram.class.isAssignableFrom(type)) {
        throw new BadInputException(
            name + " is not a vertex program: it must extend Vertex, LongVertex or DoubleVertex");
      }
      return type.asSubclass(VertexProgram.class);
    } catch (ClassNotFoundException e) {
      if (jars.isEmpty()) {
        throw new BadInputException(
            "there is no program '"
                + name
                + "'; use one of "
                + String.join(", ", new BuiltIns())
                + ", a .java file, or a class name with --jar FILE",
            e);
      }
      List<String> classes = jars.stream().flatMap(jar -> classesIn(jar).stream()).toList();
      throw new BadInputException(
          "there is no class "
              + name
              + " in "
              + jars.get(0)
              + ", whose programs are: "
              + names(programsAmong(classes, loader)),
          e);
    } catch (LinkageError e) {
      throw new BadInputException("the class " + name + " cannot be loaded: " + e, e);
    }
  }

  /** Returns the one program in a file or, of several, the one that the file is named after. */
  private static Class<? extends VertexProgram> only(
      List<Class<? extends VertexProgram>> programs, String file) {
    if (programs.size() == 1) {
      return programs.get(0);
    } else if (programs.isEmpty()) {
      throw new BadInputException(
          file
              + " has no class that extends Vertex, LongVertex or DoubleVertex and is not"
              + " abstract");
    }
    String remedy =
        file.endsWith(".jar")
            ? "give its class name, with --jar " + file
            : "name the file after it";
    return programs.stream()
        .filter(type -> Path.of(file).endsWith(type.getSimpleName() + ".java"))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    file
                        + " has several programs: "
                        + names(programs)
                        + "; to choose one, "
                        + remedy));
  }

  private static List<Class<? extends VertexProgram>> programsAmong(
      Collection<String> classes, ClassLoader loader) {
    List<Class<? extends VertexProgram>> programs = new ArrayList<>();
    for (String name : classes) {
      try {
        Class<?> type = Class.forName(name, false, loader);
        if (VertexProgram.class.isAssignableFrom(type)
            && !Modifier.isAbstract(type.getModifiers())) {
          programs.add(type.asSubclass(VertexProgram.class));
        }
      } catch (UnsupportedClassVersionError e) {
        throw new BadInputException(
            "the class " + name + " needs a newer Java: " + e.getMessage(), e);
      } catch (ClassNotFoundException | LinkageError e) {
        // A jar may hold classes for libraries that are absent and that no program uses.
      }
    }
    return programs;
  }

  private static String names(List<Class<? extends VertexProgram>> programs) {
    return programs.isEmpty()
        ? "none"
        : programs.stream().map(Class::getName).sorted().collect(Collectors.joining(", "));
  }

  private static List<String> classesIn(Path jar) {
    try (JarFile file = new JarFile(existing(jar).toFile())) {
      return file.stream()
          .map(JarEntry::getName)
          .filter(
              name ->
                  name.endsWith(".class")
                      && !name.contains("-")
                      && !name.startsWith("io/cruet/apps/"))
          .map(name -> name.substring(0, name.lastIndexOf('.')).replace('/', '.'))
          .toList();
    } catch (IOException e) {
      throw new BadInputException(jar + " is not a jar that can be read: " + e.getMessage(), e);
    }
  }

  private static ClassLoader loaderOf(List<Path> jars) {
    URL[] urls = new URL[jars.size()];
    for (int i = 0; i < urls.length; i++) {
      try {
        urls[i] = existing(jars.get(i)).toUri().toURL();
      } catch (IOException e) {
        throw new BadInputException("cannot use " + jars.get(i) + ": " + e.getMessage(), e);
      }
    }
    return new URLClassLoader(urls, ProgramFinder.class.getClassLoader());
  }

  private static Path existing(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": there is no such file; check the path");
    }
    return file;
  }
}
