package io.cruet.cli.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cruet.store.internal.config.ClusterSecret;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.SaslLogins;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * Writes a new cluster's connection file, secret, tokens and TLS certificate. The secret, the
 * tokens and the private key are readable by their owner only.
 */
final class ClusterFiles {
  static final String TOKEN = "token";
  static final String QUERY_TOKEN = "query-token";

  /** Holds the address of the HTTP service, if one was started. */
  static final String URL_FILE = "url";

  private static final String SECRET = "secret";
  private static final String KEYS = "key.p12";
  private static final String TRUSTED = "trusted.p12";

  private ClusterFiles() {}

  static String newSecret() {
    return HexFormat.of().formatHex(ClusterSecret.randomBytes(32));
  }

  /**
   * Writes the connection file. The secret and the tokens are made at the first start, and kept.
   */
  static ClusterSettings write(
      Path folder, LocalCluster.Network network, String zookeeper, boolean sasl)
      throws IOException {
    for (String name : List.of(SECRET, TOKEN, QUERY_TOKEN)) {
      if (!Files.exists(folder.resolve(name))) {
        Files.writeString(createPrivate(folder.resolve(name)), newSecret() + "\n");
      }
    }
    Files.deleteIfExists(folder.resolve(URL_FILE));
    ClusterSecret secret = ClusterSettings.secretIn(folder.resolve(SECRET));
    if (network.tls()) {
      makeCertificate(folder.resolve(KEYS), network.host(), secret);
      writeTrustStore(folder, secret);
    }
    Files.writeString(
        folder.resolve(ClusterSettings.FILE_NAME),
        String.format(
            Locale.ROOT,
            """
            # How to reach this cluster. To use it from elsewhere, copy this and the files that it names.
            version=%s
            zookeeper=%s
            root=/cruet-%s
            secret-file=%s
            zookeeper-auth=%s
            transport=%s
            session-seconds=%d
            wait-seconds=%d
            checkpoint-seconds=%d
            %s\
            """,
            ClusterSettings.VERSION,
            zookeeper,
            secret.password("root").substring(0, 12),
            SECRET,
            sasl ? "sasl" : "digest",
            network.transport(),
            network.timeouts().session().toSeconds(),
            network.timeouts().outage().toSeconds(),
            network.timeouts().checkpoint().toSeconds(),
            network.tls() ? "tls-keystore=" + KEYS + "\ntls-truststore=" + TRUSTED + "\n" : ""));
    return ClusterSettings.read(folder);
  }

  /**
   * Writes the JAAS entry that lets this cluster log in to an existing ZooKeeper ensemble, and
   * returns its file.
   */
  static Path writeLogin(Path folder, ClusterSecret secret) throws IOException {
    Path file = folder.resolve("zookeeper.jaas");
    Files.deleteIfExists(file);
    return Files.writeString(
        createPrivate(file),
        "Server {\n  DigestLoginModule required\n  user_"
            + SaslLogins.userOf(secret)
            + "=\""
            + SaslLogins.passwordOf(secret)
            + "\";\n};\n");
  }

  private static Path createPrivate(Path file) throws IOException {
    boolean posix = file.getFileSystem().supportedFileAttributeViews().contains("posix");
    return posix
        ? Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
        : Files.createFile(file);
  }

  /** Writes a trust store with the certificate but not its private key, for clients. */
  private static void writeTrustStore(Path folder, ClusterSecret secret) throws IOException {
    char[] password = secret.password("tls").toCharArray();
    try (OutputStream out = Files.newOutputStream(folder.resolve(TRUSTED))) {
      KeyStore trusted = KeyStore.getInstance("PKCS12");
      trusted.load(null, password);
      trusted.setCertificateEntry(
          "cruet",
          KeyStore.getInstance(folder.resolve(KEYS).toFile(), password).getCertificate("cruet"));
      trusted.store(out, password);
    } catch (GeneralSecurityException e) {
      throw new IOException("the certificate cannot be copied", e);
    }
  }

  private static void makeCertificate(Path file, String host, ClusterSecret secret)
      throws IOException {
    Path temporary =
        Files.createTempDirectory(file.toAbsolutePath().getParent(), "tls").resolve(KEYS);
    String name = (host.matches("[\\d.]+|.*:.*") ? "ip:" : "dns:") + host;
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "cruet",
                "-dname",
                "CN=cruet",
                "-ext",
                "san=" + name + ",dns:localhost",
                "-validity",
                "3650",
                "-storetype",
                "PKCS12",
                "-keystore",
                temporary.toString(),
                "-storepass:env",
                "CRUET_STOREPASS")
            .redirectErrorStream(true);
    builder.environment().put("CRUET_STOREPASS", secret.password("tls"));
    Process keytool = builder.start();
    keytool.getOutputStream().close();
    if (keytool.onExit().completeOnTimeout(keytool, 1, TimeUnit.MINUTES).join().isAlive()
        || keytool.exitValue() != 0) {
      String output =
          keytool.isAlive()
              ? "it has not ended in a minute"
              : new String(keytool.getInputStream().readAllBytes(), UTF_8).strip();
      keytool.destroyForcibly();
      throw new IOException("keytool could not make a certificate: " + output);
    }
    Files.deleteIfExists(file);
    Files.write(createPrivate(file), Files.readAllBytes(temporary));
    Files.delete(temporary);
    Files.delete(requireNonNull(temporary.getParent()));
  }
}
