package io.cruet.cli.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.client.CruetException;
import io.cruet.graph.BadInputException;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import javax.xml.stream.Location;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a user's source file in memory. The resulting class loader keeps the class files, so
 * that they can be sent to a cluster.
 */
final class SourceCompiler {
  private static final int MAX_ERRORS = 5;
  private static final int MAX_SOURCE_BYTES = 1 << 24;

  private final Map<String, ByteArrayOutputStream> classes = new TreeMap<>();

  private SourceCompiler() {}

  /** Compiles against Cruet and the jars, whose classes {@code parent} must be able to load. */
  static ProgramClassLoader compile(Path file, List<Path> jars, ClassLoader parent) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new CruetException(
          "compiling "
              + file
              + " needs a JDK, and this Java has no compiler; set JAVA_HOME, or use --jar",
          null);
    }
    SourceCompiler result = new SourceCompiler();
    DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
    String classPath =
        Stream.concat(
                Stream.of(System.getProperty("java.class.path")), jars.stream().map(Path::toString))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> options = List.of("-g", "-proc:none", "-classpath", classPath);
    try (JavaFileManager files =
        result.intoMemory(compiler.getStandardFileManager(null, Locale.ROOT, UTF_8))) {
      if (!compiler.getTask(null, files, problems, options, null, List.of(source(file))).call()) {
        throw new BadInputException(file + " does not compile:\n" + describe(problems, file));
      }
    } catch (IOException e) {
      throw new BadInputException(file + " cannot be read: " + e.getMessage(), e);
    }
    Map<String, byte[]> entries = new TreeMap<>();
    result.classes.forEach(
        (name, bytes) -> entries.put(ProgramClassLoader.entryOf(name), bytes.toByteArray()));
    return new ProgramClassLoader(entries, parent);
  }

  private static JavaFileObject source(Path file) throws IOException {
    if (Files.size(file) > MAX_SOURCE_BYTES) {
      throw new BadInputException(
          file + " is larger than the limit of " + MAX_SOURCE_BYTES + " bytes");
    }
    String text = new String(Files.readAllBytes(file), UTF_8).replaceFirst("^\\x{FEFF}", "");
    return new SimpleJavaFileObject(file.toUri(), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        return text;
      }

      /** As with the JDK's own launcher, a public class need not match the file's name. */
      @Override
      public boolean isNameCompatible(String simpleName, JavaFileObject.Kind kind) {
        return !simpleName.endsWith("-info");
      }
    };
  }

  private JavaFileManager intoMemory(JavaFileManager standard) {
    return new ForwardingJavaFileManager<>(standard) {
      @Override
      public JavaFileObject getJavaFileForOutput(
          Location location, String name, JavaFileObject.Kind kind, @Nullable FileObject sibling) {
        return new SimpleJavaFileObject(URI.create("memory:///class"), kind) {
          @Override
          public OutputStream openOutputStream() {
            return classes.computeIfAbsent(name, key -> new ByteArrayOutputStream());
          }
        };
      }
    };
  }

  private static String describe(DiagnosticCollector<JavaFileObject> problems, Path file) {
    return problems.getDiagnostics().stream()
        .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
        .limit(MAX_ERRORS)
        .map(
            problem ->
                file + ":" + problem.getLineNumber() + ": " + problem.getMessage(Locale.ROOT))
        .collect(Collectors.joining("\n"));
  }
}
