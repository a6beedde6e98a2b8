package io.cruet.client.internal.session;

import io.cruet.client.Job;
import io.cruet.graph.BadInputException;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.security.CodeSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Packs the classes that must be sent to the cluster with a job. As on a class path, the first file
 * with a given name wins, but {@code META-INF/services} files are concatenated.
 */
final class ProgramPackager {
  private static final long MAX_BYTES = 1 << 28;

  private final Map<String, byte[]> entries = new LinkedHashMap<>();
  private long bytes;

  private ProgramPackager() {}

  /**
   * Returns a zip of the given jars and of everything that the program's class loaders add to
   * Cruet's own class path. If the program is on Cruet's class path but is not built in, its jar or
   * folder is included too.
   */
  static Optional<byte[]> of(Class<?> program, List<Path> jars) {
    ProgramPackager code = new ProgramPackager();
    try {
      for (ClassLoader loader = program.getClassLoader();
          loader != null && loader != Job.class.getClassLoader();
          loader = loader.getParent()) {
        code.addAllOf(loader);
      }
      if (!program.getPackageName().equals("io.cruet.apps")
          && !code.entries.containsKey(ProgramClassLoader.entryOf(program.getName()))) {
        URL source =
            Optional.ofNullable(program.getProtectionDomain().getCodeSource())
                .map(CodeSource::getLocation)
                .orElse(null);
        if (source != null && source.getProtocol().equals("file")) {
          code.addJarOrFolder(Path.of(source.toURI()));
        }
      }
      for (Path jar : jars) {
        code.addJarOrFolder(jar);
      }
      return code.entries.isEmpty() ? Optional.empty() : Optional.of(code.zip());
    } catch (IOException | URISyntaxException | ProviderNotFoundException e) {
      throw new BadInputException("the code of " + program.getName() + " cannot be read: " + e, e);
    }
  }

  private void addAllOf(ClassLoader loader) throws IOException, URISyntaxException {
    if (loader instanceof ProgramClassLoader inMemory) {
      inMemory.entries().forEach(entries::putIfAbsent);
    } else if (loader instanceof URLClassLoader onDisk) {
      for (URL url : onDisk.getURLs()) {
        addJarOrFolder(Path.of(url.toURI()));
      }
    }
  }

  private void addJarOrFolder(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      addFolder(path);
    } else {
      try (FileSystem jar = FileSystems.newFileSystem(path)) {
        addFolder(jar.getPath("/"));
      }
    }
  }

  private void addFolder(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        bytes += Files.size(file);
        if (bytes > MAX_BYTES) {
          throw new BadInputException(
              "the program's jars unpack to more than the limit of "
                  + (MAX_BYTES >> 20)
                  + " MiB; put it in a jar with only what it needs");
        }
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        entries.merge(
            name,
            Files.readAllBytes(file),
            (first, later) ->
                name.startsWith("META-INF/services/")
                    ? ByteBuffer.allocate(first.length + 1 + later.length)
                        .put(first)
                        .put((byte) '\n')
                        .put(later)
                        .array()
                    : first);
      }
    }
  }

  private byte[] zip() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      out.setLevel(1);
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return packed.toByteArray();
  }
}
