package io.cruet.service.internal.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The dashboard's files, which are the same for everyone and need no token. */
public enum StaticAsset {
  SHELL("/", "index.html", "text/html"),
  STYLE("/dashboard/style.css", "style.css", "text/css"),
  SCRIPT("/dashboard/browser.js", "browser.js", "text/javascript"),
  ICON("/dashboard/icon.svg", "icon.svg", "image/svg+xml");

  public final String path;
  public final String type;
  private final String file;

  StaticAsset(String path, String file, String type) {
    this.path = path;
    this.file = file;
    this.type = type + "; charset=utf-8";
  }

  public String text() {
    try (InputStream in = requireNonNull(StaticAsset.class.getResourceAsStream(file))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
