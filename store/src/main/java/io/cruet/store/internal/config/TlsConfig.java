package io.cruet.store.internal.config;

import io.cruet.store.StoreException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;

/**
 * A cluster's TLS key store and trust store, which are PKCS #12 files with the same password.
 *
 * @param keys a server's key and certificate; a client needs no such file
 * @param trusted the certificates with which a server's certificate must be signed
 */
public record TlsConfig(Path keys, Path trusted, String password) {
  public SSLContext serverContext() {
    return context(true);
  }

  public SSLContext clientContext() {
    return context(false);
  }

  /** Makes a client check that a certificate names the host. */
  public static SSLParameters checkingHost(SSLParameters parameters) {
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    return parameters;
  }

  private SSLContext context(boolean server) {
    Path file = server ? keys : trusted;
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      SSLContext context = SSLContext.getInstance("TLS");
      if (server) {
        KeyManagerFactory factory =
            KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, password.toCharArray());
        context.init(factory.getKeyManagers(), null, null);
      } else {
        TrustManagerFactory factory =
            TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        context.init(null, factory.getTrustManagers(), null);
      }
      return context;
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new StoreException(
          StoreException.Reason.REFUSED,
          "the certificates in "
              + file
              + " cannot be opened ("
              + e.getMessage()
              + "); check the secret, or tls-password-file",
          e);
    }
  }

  @Override
  public String toString() {
    return "TLS with " + trusted;
  }
}
