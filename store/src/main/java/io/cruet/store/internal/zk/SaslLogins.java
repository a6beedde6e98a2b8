package io.cruet.store.internal.zk;

import io.cruet.store.internal.config.ClusterSecret;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.auth.login.Configuration;
import org.apache.zookeeper.server.auth.DigestLoginModule;
import org.jspecify.annotations.Nullable;

/**
 * Supplies SASL passwords to ZooKeeper, which reads them only from the JVM-wide JAAS configuration.
 * This class adds sections to that configuration, and delegates all other sections to the previous
 * one.
 */
public final class SaslLogins extends Configuration {

  private final Configuration others;
  private final Map<String, Map<String, String>> sections = new ConcurrentHashMap<>();

  private SaslLogins(Configuration others) {
    this.others = others;
  }

  /**
   * Returns a user name derived from the secret, so that clusters which share an ensemble cannot
   * access each other's nodes.
   */
  public static String userOf(ClusterSecret secret) {
    return "cruet" + secret.password("user").substring(0, 12);
  }

  public static String passwordOf(ClusterSecret secret) {
    return secret.password("zookeeper");
  }

  /** Adds the JAAS section for a client, and returns its name. */
  static String ofClient(ClusterSecret secret) {
    return add(userOf(secret), Map.of("username", userOf(secret), "password", passwordOf(secret)));
  }

  /** Adds the JAAS section for a server, and returns its name. */
  public static String ofServer(ClusterSecret secret) {
    return add("CruetServer", Map.of("user_" + userOf(secret), passwordOf(secret)));
  }

  private static synchronized String add(String section, Map<String, String> options) {
    SaslLogins logins =
        getConfiguration() instanceof SaslLogins ours ? ours : new SaslLogins(getConfiguration());
    logins.sections.put(section, options);
    setConfiguration(logins);
    return section;
  }

  @Override
  public AppConfigurationEntry @Nullable [] getAppConfigurationEntry(String name) {
    Map<String, String> options = sections.get(name);
    return options == null
        ? others.getAppConfigurationEntry(name)
        : new AppConfigurationEntry[] {
          new AppConfigurationEntry(
              DigestLoginModule.class.getName(),
              AppConfigurationEntry.LoginModuleControlFlag.REQUIRED,
              options)
        };
  }
}
