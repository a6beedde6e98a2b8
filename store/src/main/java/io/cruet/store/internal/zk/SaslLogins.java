package io.cruet.store.internal.zk;

import io.cruet.store.internal.config.ClusterSecret;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.auth.login.Configuration;
import org.apache.zookeeper.server.auth.DigestLoginModule;
import org.jspecify.annotations.Nullable;

/**
 * Gives ZooKeeper its SASL passwords. It looks for them only in the JVM's one JAAS configuration,
 * so this adds sections to that, and leaves the others as they were.
 */
public final class SaslLogins extends Configuration {

  private final Configuration others;
  private final Map<String, Map<String, String>> sections = new ConcurrentHashMap<>();

  private SaslLogins(Configuration others) {
    this.others = others;
  }

  /**
   * Each cluster has a user of its own, so that clusters can share an ensemble and not their nodes.
   */
  public static String userOf(ClusterSecret secret) {
    return "cruet" + secret.password("user").substring(0, 12);
  }

  public static String passwordOf(ClusterSecret secret) {
    return secret.password("zookeeper");
  }

  /** Returns the name of a section for a client. */
  static String ofClient(ClusterSecret secret) {
    return add(userOf(secret), Map.of("username", userOf(secret), "password", passwordOf(secret)));
  }

  /** Returns the name of a section for a server. */
  public static String ofServer(ClusterSecret secret) {
    return add("CruetServer", Map.of("user_" + userOf(secret), passwordOf(secret)));
  }

  private static synchronized String add(String section, Map<String, String> options) {
    SaslLogins saslLogins =
        getConfiguration() instanceof SaslLogins ours ? ours : new SaslLogins(getConfiguration());
    saslLogins.sections.put(section, options);
    setConfiguration(saslLogins);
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
