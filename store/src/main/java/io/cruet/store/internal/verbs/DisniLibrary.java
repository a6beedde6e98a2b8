package io.cruet.store.internal.verbs;

import com.ibm.disni.util.MemoryUtils;
import com.ibm.disni.verbs.RdmaProvider;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds and loads {@code libdisni.so}, the native half of the DiSNI RDMA library. It may be Cruet's
 * build or the user's own.
 */
public final class DisniLibrary {
  private DisniLibrary() {}

  /** Returns the library that the JVM would load. */
  public static Optional<Path> file() {
    return Stream.of(System.getProperty("java.library.path", "").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, System.mapLibraryName("disni")))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** Loads the library, and returns the problem if that fails. */
  public static Optional<RdmaProblem> problem() {
    if (file().isEmpty()) {
      return Optional.of(
          new RdmaProblem(
              "the native library libdisni.so is missing",
              "install a C compiler, libibverbs-dev and librdmacm-dev and build Cruet again, or add"
                  + " the library's folder to LD_LIBRARY_PATH"));
    }
    try {
      MemoryUtils.getAddress(ByteBuffer.allocateDirect(1));
      RdmaProvider.provider();
      return Optional.empty();
    } catch (IllegalAccessError e) {
      return Optional.of(
          new RdmaProblem(
              "DiSNI may not see the addresses of buffers",
              "start Java with --add-exports java.base/sun.nio.ch=ALL-UNNAMED"));
    } catch (IOException | LinkageError e) {
      return Optional.of(
          new RdmaProblem(
              file().orElseThrow() + " cannot be loaded (" + e.getMessage() + ")",
              "install libibverbs1, librdmacm1 and ibverbs-providers, and use the library of Cruet"
                  + " or of DiSNI 2.1"));
    }
  }
}
