package io.cruet.client.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public data beside the checkout. A test that needs it is skipped where it is missing. */
public final class PublicDatasets {
  private PublicDatasets() {}

  public static Path get(String name) {
    Path file = Path.of(System.getProperty("cruet.root", ".."), "..", "shared", name).normalize();
    assumeTrue(Files.exists(file), "needs the public data in " + file);
    return file;
  }
}
