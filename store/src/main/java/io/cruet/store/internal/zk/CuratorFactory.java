package io.cruet.store.internal.zk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.TlsConfig;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.client.ZKClientConfig;
import org.apache.zookeeper.data.ACL;
import org.jspecify.annotations.Nullable;

/**
 * Creates Curator clients that authenticate with a cluster's secret. Their nodes are accessible
 * only to other holders of that secret.
 */
final class CuratorFactory {

  static final Duration CONNECTING = TimeoutScale.seconds(5);

  private CuratorFactory() {}

  /**
   * Returns a client that has not been started. With {@code oneSession}, it does not open a new
   * session after its first has expired.
   */
  static CuratorFramework create(ClusterSettings settings, boolean oneSession) {
    CuratorFrameworkFactory.Builder builder =
        CuratorFrameworkFactory.builder()
            .connectString(settings.zookeeper())
            .sessionTimeoutMs((int) settings.timeouts().session().toMillis())
            .connectionTimeoutMs(
                (int) Math.min(CONNECTING.toMillis(), settings.timeouts().session().toMillis()))
            .retryPolicy(new RetryNTimes(1, 200))
            .ensembleTracker(false)
            .defaultData(new byte[0])
            .zkClientConfig(configOf(settings))
            .aclProvider(
                new ACLProvider() {
                  @Override
                  public List<ACL> getDefaultAcl() {
                    return ZooDefs.Ids.CREATOR_ALL_ACL;
                  }

                  @Override
                  public List<ACL> getAclForPath(String path) {
                    return getDefaultAcl();
                  }
                });
    if (!settings.sasl()) {
      builder.authorization(
          "digest",
          (SaslLogins.userOf(settings.secret())
                  + ":"
                  + settings.secret().password("zookeeper digest"))
              .getBytes(UTF_8));
    }
    if (oneSession) {
      AtomicReference<@Nullable ZooKeeper> only = new AtomicReference<>();
      builder.zookeeperFactory(
          (servers, timeout, watcher, readOnly) -> {
            if (only.get() == null) {
              only.set(new ZooKeeper(servers, timeout, watcher, readOnly, configOf(settings)));
            }
            return requireNonNull(only.get());
          });
    }
    return builder.build();
  }

  private static ZKClientConfig configOf(ClusterSettings settings) {
    ZKClientConfig config = new ZKClientConfig();
    config.setProperty(ZKClientConfig.ENABLE_CLIENT_SASL_KEY, Boolean.toString(settings.sasl()));
    config.setProperty(ZKClientConfig.ZK_SASL_CLIENT_CANONICALIZE_HOSTNAME, "false");
    config.setProperty(
        ZKClientConfig.ZOOKEEPER_REQUEST_TIMEOUT, Long.toString(3 * CONNECTING.toMillis()));
    config.setProperty("zookeeper.fips-mode", "false"); // That mode forbids SASL by password.
    if (settings.sasl()) {
      config.setProperty(
          ZKClientConfig.LOGIN_CONTEXT_NAME_KEY, SaslLogins.ofClient(settings.secret()));
    }
    TlsConfig tls = settings.tls();
    if (tls != null) {
      // Fails with a clear error if the trust store cannot be opened; ZooKeeper only logs it.
      tls.clientContext();
      config.setProperty(ZKClientConfig.SECURE_CLIENT, "true");
      config.setProperty(
          ZKClientConfig.ZOOKEEPER_CLIENT_CNXN_SOCKET,
          "org.apache.zookeeper.ClientCnxnSocketNetty");
      config.setProperty("zookeeper.ssl.trustStore.location", tls.trusted().toString());
      config.setProperty("zookeeper.ssl.trustStore.password", tls.password());
      config.setProperty("zookeeper.ssl.trustStore.type", "PKCS12");
    }
    return config;
  }
}
