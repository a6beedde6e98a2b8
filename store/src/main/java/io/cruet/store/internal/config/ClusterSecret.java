package io.cruet.store.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * A cluster's shared secret. The secret itself never leaves this object: everything that is sent or
 * stored is derived from it with an HMAC.
 */
public final class ClusterSecret {
  private static final int MIN_LENGTH = 16;
  private static final String ALGORITHM = "HmacSHA256";

  private final SecretKeySpec key;

  public ClusterSecret(String text) {
    if (text.length() < MIN_LENGTH) {
      throw new IllegalArgumentException("a secret needs at least " + MIN_LENGTH + " characters");
    }
    this.key = new SecretKeySpec(text.getBytes(UTF_8), ALGORITHM);
  }

  public static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    new SecureRandom().nextBytes(bytes);
    return bytes;
  }

  /** Returns the HMAC of a purpose and some challenges, which proves knowledge of the secret. */
  public byte[] prove(String purpose, byte[]... challenges) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(key);
      mac.update((purpose + "\0").getBytes(UTF_8));
      Stream.of(challenges).forEach(mac::update);
      return mac.doFinal();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks " + ALGORITHM, e);
    }
  }

  public String password(String purpose) {
    return HexFormat.of().formatHex(prove(purpose));
  }

  @Override
  public String toString() {
    return "(secret)";
  }
}
