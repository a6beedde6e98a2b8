package io.cruet.store.internal.config;

import io.cruet.store.internal.config.SettingsFile.Invalid;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a cluster's connection file, including the secret and certificates that it refers
 * to.
 *
 * @param root the ZooKeeper path under which all of the cluster's nodes lie
 * @param sasl whether to authenticate to ZooKeeper by SASL challenge; if not, a password derived
 *     from the secret is sent
 */
public record ClusterSettings(
    String zookeeper,
    String root,
    ClusterSecret secret,
    boolean sasl,
    TransportKind transport,
    @Nullable TlsConfig tls,
    RecoveryTimeouts timeouts) {
  public static final String FILE_NAME = "cluster.properties";
  public static final String VERSION = "1";

  private static final List<String> KEYS =
      List.of(
          "version",
          "zookeeper",
          "root",
          "secret-file",
          "zookeeper-auth",
          "transport",
          "tls-keystore",
          "tls-truststore",
          "tls-password-file",
          "session-seconds",
          "wait-seconds",
          "checkpoint-seconds");

  /**
   * Reads a connection file, given either the file or the cluster's folder. Paths in the file are
   * relative to its own folder.
   */
  public static ClusterSettings read(Path cluster) {
    Path file = Files.isDirectory(cluster) ? cluster.resolve(FILE_NAME) : cluster;
    if (!Files.exists(file)) {
      throw new Invalid(
          cluster,
          "there is no cluster here; start one with 'cruet cluster start', or give its connection"
              + " file");
    }
    Map<String, String> values = parse(file);
    if (!values.getOrDefault("version", VERSION).equals(VERSION)) {
      throw new Invalid(
          file,
          "it has version "
              + values.get("version")
              + ", and this release reads version "
              + VERSION);
    }
    String zookeeper = values.getOrDefault("zookeeper", "").replace(" ", "");
    String root = values.getOrDefault("root", "/cruet");
    if (!isAddressList(zookeeper) || !root.matches("(/[\\w-][\\w.-]*)+")) {
      throw new Invalid(
          file,
          "it needs a line such as zookeeper=HOST:PORT,HOST:PORT, and may have one such as"
              + " root=/cruet");
    }
    ClusterSecret secret =
        secretIn(file.resolveSibling(values.getOrDefault("secret-file", "secret")));
    String transport =
        choice(
            file,
            values,
            "transport",
            Stream.of(TransportKind.values()).map(Object::toString).toList());
    boolean sasl = choice(file, values, "zookeeper-auth", List.of("sasl", "digest")).equals("sasl");
    return new ClusterSettings(
        zookeeper,
        root,
        secret,
        sasl,
        TransportKind.valueOf(transport.toUpperCase(Locale.ROOT)),
        tlsOf(file, values, secret),
        new RecoveryTimeouts(
            seconds(file, values, "session-seconds", RecoveryTimeouts.DEFAULT.session()),
            seconds(file, values, "wait-seconds", RecoveryTimeouts.DEFAULT.outage()),
            seconds(file, values, "checkpoint-seconds", RecoveryTimeouts.DEFAULT.checkpoint())));
  }

  public static boolean isAddressList(String text) {
    return Stream.of(text.split(",", -1))
        .allMatch(address -> address.matches("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?"));
  }

  public ClusterSettings withTransport(TransportKind kind) {
    return new ClusterSettings(zookeeper, root, secret, sasl, kind, tls, timeouts);
  }

  private static Map<String, String> parse(Path file) {
    Map<String, String> values = new HashMap<>();
    for (SettingsFile.Line line : SettingsFile.lines(file)) {
      if ((!KEYS.contains(line.key()) || values.put(line.key(), line.value()) != null)
          && values.getOrDefault("version", VERSION).equals(VERSION)) {
        throw new Invalid(
            file,
            "line "
                + line.number()
                + " has an unknown key, or repeats one; the keys are "
                + String.join(", ", KEYS));
      }
    }
    return values;
  }

  private static Duration seconds(
      Path file, Map<String, String> values, String key, Duration usual) {
    String value = values.get(key);
    if (value != null && !value.matches("[1-9]\\d{0,4}")) {
      throw new Invalid(file, key + " must be a whole number from 1 to 99999");
    }
    return value == null ? usual : Duration.ofSeconds(Long.parseLong(value));
  }

  private static String choice(
      Path file, Map<String, String> values, String key, List<String> choices) {
    String value = values.getOrDefault(key, choices.get(0)).toLowerCase(Locale.ROOT);
    if (!choices.contains(value)) {
      throw new Invalid(file, key + " must be one of " + String.join(", ", choices));
    }
    return value;
  }

  private static @Nullable TlsConfig tlsOf(
      Path file, Map<String, String> values, ClusterSecret secret) {
    String keys = values.getOrDefault("tls-keystore", values.get("tls-truststore"));
    String passwordFile = values.get("tls-password-file");
    return keys == null
        ? null
        : new TlsConfig(
            file.resolveSibling(keys),
            file.resolveSibling(values.getOrDefault("tls-truststore", keys)),
            passwordFile == null
                ? secret.password("tls")
                : SettingsFile.textOf(file.resolveSibling(passwordFile)));
  }

  public static ClusterSecret secretIn(Path file) {
    String text = SettingsFile.textOf(file);
    try {
      return new ClusterSecret(text);
    } catch (IllegalArgumentException e) {
      throw new Invalid(file, String.valueOf(e.getMessage()));
    }
  }
}
