package io.cruet.protocol.internal.cluster;

import io.cruet.api.VertexProgram;
import io.cruet.protocol.internal.ProgramFailure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Loads a job's classes and resources from memory. The job's classes take precedence over Cruet's,
 * except for the API, so a program may bring its own version of any library.
 */
public final class ProgramClassLoader extends ClassLoader {
  /** The region of a job's namespace that holds its code, as a zip. */
  public static final String REGION = "program";

  static {
    registerAsParallelCapable();
  }

  private final Map<String, byte[]> entries;

  /** Takes ownership of {@code entries}, which maps each file's path in a jar to its bytes. */
  public ProgramClassLoader(Map<String, byte[]> entries, ClassLoader parent) {
    super(parent);
    this.entries = entries;
  }

  /** Loads a program class from a job's zipped code, which is absent for a built-in program. */
  public static Class<? extends VertexProgram> load(String name, Optional<byte[]> zip) {
    Map<String, byte[]> entries = new HashMap<>();
    try (ZipInputStream in =
        new ZipInputStream(new ByteArrayInputStream(zip.orElse(new byte[0])))) {
      for (ZipEntry entry; (entry = in.getNextEntry()) != null; ) {
        entries.put(entry.getName(), in.readAllBytes());
      }
      return Class.forName(
              name,
              false,
              new ProgramClassLoader(entries, ProgramClassLoader.class.getClassLoader()))
          .asSubclass(VertexProgram.class);
    } catch (IOException | ClassNotFoundException | LinkageError e) {
      throw new ProgramFailure(
          "the cluster cannot load "
              + name
              + " ("
              + e
              + "); send the jars that it needs with --jar, and compile for Java "
              + Runtime.version().feature());
    }
  }

  public static String entryOf(String className) {
    return className.replace('.', '/') + ".class";
  }

  public Map<String, byte[]> entries() {
    return Collections.unmodifiableMap(entries);
  }

  public List<String> classNames() {
    return entries.keySet().stream()
        .filter(entry -> entry.endsWith(".class"))
        .map(entry -> entry.substring(0, entry.lastIndexOf('.')).replace('/', '.'))
        .toList();
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    byte[] bytes =
        name.startsWith("io.cruet.api.") || name.startsWith("java.")
            ? null
            : entries.get(entryOf(name));
    if (bytes == null) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }
  }

  @Override
  protected @Nullable URL findResource(String name) {
    byte[] bytes = entries.get(name);
    if (bytes == null) {
      return null;
    }
    try {
      return new URL(
          "cruet",
          "",
          -1,
          "/" + name,
          new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL url) {
              return new URLConnection(url) {
                @Override
                public void connect() {}

                @Override
                public InputStream getInputStream() {
                  return new ByteArrayInputStream(bytes);
                }
              };
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected Enumeration<URL> findResources(String name) {
    return Collections.enumeration(Stream.ofNullable(findResource(name)).toList());
  }
}
