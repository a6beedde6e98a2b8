package io.cruet.graph.internal.io.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.ParsedGraph;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ContainersTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();
  private static final String EDGES =
      IntStream.range(0, 300)
          .mapToObj(i -> i + " " + i * 7919 % 1000 + "\n")
          .collect(Collectors.joining());

  @TempDir Path folder;

  private static byte[] pack(Compression compression, byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = compression.pack(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static byte[] zip(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        out.putNextEntry(new ZipEntry(namesAndTexts[i]));
        out.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return packed.toByteArray();
  }

  private static byte[] tar(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(packed)) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        TarArchiveEntry entry = new TarArchiveEntry(namesAndTexts[i]);
        entry.setSize(namesAndTexts[i + 1].length());
        out.putArchiveEntry(entry);
        out.write(namesAndTexts[i + 1].getBytes(UTF_8));
        out.closeArchiveEntry();
      }
    }
    return packed.toByteArray();
  }

  private static List<String> edges(byte[] bytes) {
    return ParsedGraph.of("g", bytes, DEFAULTS).edges();
  }

  @ParameterizedTest
  @EnumSource
  void joinedStreamsAreReadToTheEnd(Compression compression) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(pack(compression, "1 2\n".getBytes(UTF_8)));
    joined.write(pack(compression, "2 3\n".getBytes(UTF_8)));
    assertThat(edges(joined.toByteArray())).containsExactly("1>2", "2>3");
  }

  @Test
  void aCutOrDamagedFileIsNeverAPartialGraph() throws IOException {
    List<String> whole = ParsedGraph.of(EDGES).edges();
    List<byte[]> files = new ArrayList<>(List.of(zip("g.txt", EDGES)));
    for (Compression compression : Compression.values()) {
      files.add(pack(compression, EDGES.getBytes(UTF_8)));
      files.add(pack(compression, tar("g.txt", EDGES)));
    }
    for (byte[] file : files) {
      assertThat(edges(file)).isEqualTo(whole);
      for (int at = 60; at < file.length - 100; at += 97) {
        byte[] cut = Arrays.copyOf(file, at);
        assertThatThrownBy(() -> edges(cut)).hasMessageContaining("is cut off or damaged");
        byte[] flipped = file.clone();
        flipped[at] ^= 0x10;
        try {
          assertThat(edges(flipped)).isEqualTo(whole);
        } catch (BadInputException e) {
          assertThat(e).hasMessageContaining("is cut off or damaged");
        }
      }
    }
    byte[] parts = tar("part-0", "1 2\n", "part-1", "2 3\n");
    assertThatThrownBy(() -> edges(Arrays.copyOf(parts, 1024))).hasMessageContaining("cut off");
  }

  @Test
  void theOneGraphInAnArchiveIsFoundAndSeveralNeedAChoice() throws IOException {
    assertThat(
            edges(
                pack(
                    Compression.BZIP2,
                    tar("x/README.x", "hello", "x/meta.x", "a: b", "x/out.x", "1 2"))))
        .containsExactly("1>2");
    byte[] two =
        zip("d/movies.csv", "oops", "d/ratings.csv", "1,2", "__MACOSX/d/._ratings.csv", "?");
    assertThatThrownBy(() -> edges(two))
        .hasMessageContaining("d/movies.csv, d/ratings.csv; choose one with --member");
    assertThat(ParsedGraph.of("g", two, DEFAULTS.withMember("ratings.csv")).edges())
        .containsExactly("1>2");
    assertThatThrownBy(() -> ParsedGraph.of("g", two, DEFAULTS.withMember("tags.csv")))
        .hasMessageContaining("no file 'tags.csv'");
    assertThatThrownBy(() -> ParsedGraph.of("g", two, DEFAULTS.withMember("movies.csv")))
        .hasMessageStartingWith("g:d/movies.csv, line 1");
  }

  @Test
  void sparksPartsAreOneGraph() throws IOException {
    Files.writeString(folder.resolve("part-00000.csv"), "dst,src\n");
    Files.writeString(folder.resolve("part-00001.csv"), "dst,src\n2,1\n");
    Files.write(
        folder.resolve("part-00002.csv.gz"),
        pack(Compression.GZIP, "dst,src\n3,2\n".getBytes(UTF_8)));
    Files.writeString(folder.resolve(".part-00001.csv.crc"), "crc");
    Files.createDirectory(folder.resolve("_temporary"));
    assertThatThrownBy(() -> ParsedGraph.of(folder, DEFAULTS))
        .hasMessageContaining("has not finished");
    Files.createFile(folder.resolve("_SUCCESS"));
    assertThat(ParsedGraph.of(folder, DEFAULTS).edges()).containsExactly("1>2", "2>3");
  }

  @Test
  void packingHasALimitOnItsLayers() throws IOException {
    byte[] bytes = "1 2".getBytes(UTF_8);
    for (int layer = 0; layer < Unpacker.MAX_LAYERS; layer++) {
      bytes = pack(Compression.GZIP, bytes);
    }
    assertThat(edges(bytes)).containsExactly("1>2");
    byte[] deeper = pack(Compression.GZIP, bytes);
    assertThatThrownBy(() -> edges(deeper)).hasMessageContaining("limit of 5 layers");
  }
}
