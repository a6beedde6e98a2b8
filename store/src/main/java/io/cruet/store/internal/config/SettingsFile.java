package io.cruet.store.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads small hand-edited files, which hold either lines of KEY=VALUE or a single password. */
public final class SettingsFile {
  private static final int MAX_BYTES = 1 << 16;
  private static final Pattern QUOTED = Pattern.compile("([\"'])(.*?)\\1(\\s+[#;].*)?");

  /** A file is missing or wrong. */
  public static final class Invalid extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public Invalid(Path file, String problem) {
      super(file + ": " + problem);
    }
  }

  /** A setting, and the number of its line. */
  public record Line(int number, String key, String value) {}

  private SettingsFile() {}

  /**
   * Returns the settings in a file. Unlike {@link java.util.Properties}, this keeps backslashes in
   * paths, and records line numbers for error messages.
   */
  public static List<Line> lines(Path file) {
    List<Line> settings = new ArrayList<>();
    List<String> lines = text(file).lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      String[] pair = lines.get(i).split("\\s*=\\s*", 2);
      if (lines.get(i).isEmpty() || pair[0].startsWith("#")) {
        continue;
      } else if (pair.length < 2) {
        throw new Invalid(file, "line " + (i + 1) + " is not KEY=VALUE");
      }
      settings.add(new Line(i + 1, pair[0], valueIn(pair[1])));
    }
    return settings;
  }

  /** Strips the quotes around a value, and any comment after it. */
  private static String valueIn(String text) {
    Matcher quoted = QUOTED.matcher(text);
    return quoted.matches() ? quoted.group(2) : text.replaceFirst("\\s[#;].*", "").strip();
  }

  /** Returns a file's text without leading and trailing whitespace. */
  public static String textOf(Path file) {
    return text(file).strip();
  }

  private static String text(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new Invalid(file, "it is larger than the limit of " + MAX_BYTES + " bytes");
      }
      boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
      return new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8)
          .replaceFirst("^\\x{FEFF}", "");
    } catch (IOException e) {
      throw new Invalid(file, "it cannot be read; check that it exists, and who owns it");
    }
  }
}
