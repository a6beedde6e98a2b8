package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The Kubernetes manifests before a real API server, and the units before systemd's own checker.
 * Neither starts a daemon.
 */
class ManifestsIT {
  private static final String API_SERVER =
      """
      ip link set lo up
      openssl ecparam -name prime256v1 -genkey -noout -out key.pem
      echo token,admin,1,system:masters >tokens.csv
      etcd --data-dir etcd --listen-client-urls http://127.0.0.1:2379 --advertise-client-urls http://127.0.0.1:2379 &>etcd.log &
      etcd=$!
      kube-apiserver --etcd-servers http://127.0.0.1:2379 --cert-dir certificates --token-auth-file tokens.csv \\
        --advertise-address 10.0.0.1 --service-cluster-ip-range 10.1.0.0/24 --service-account-issuer cruet \\
        --service-account-key-file key.pem --service-account-signing-key-file key.pem &>server.log &
      trap "kill -9 $! $etcd" EXIT
      control() {
        kubectl --server https://127.0.0.1:6443 --token token --insecure-skip-tls-verify --cache-dir cache --request-timeout 30s "$@"
      }
      until control get --raw /readyz &>/dev/null; do
        ((SECONDS < 120)) || { tail etcd.log server.log; exit 1; }
        sleep 1
      done
      control label namespace default pod-security.kubernetes.io/warn=restricted >&2
      control apply -k "$1" --dry-run=server --validate=strict --warnings-as-errors >&2
      control apply -k "$2" --dry-run=server --validate=strict --warnings-as-errors -o json
      """;

  @TempDir Path folder;

  /** A daemon that gets as far as looking for its cluster has taken all its options. */
  private static void assertAccepted(Shell shell, String words) throws Exception {
    assertThat(shell.attempt("CRUET_CLUSTER=nowhere \"$1/cruet\" " + words, Shell.ROOT).err())
        .as(words)
        .startsWith("cruet: nowhere: there is no cluster here");
  }

  @Test
  void theApiServerTakesBothVariantsUnderTheRestrictedPolicy() throws Exception {
    try (Shell shell = new Shell(folder)) {
      shell.needs("kube-apiserver", "etcd", "kubectl", "openssl");
      shell.needsNamespaces();
      Path manifests = Shell.ROOT.resolve("deploy/kubernetes");
      List<JsonNode> containers =
          new ObjectMapper()
              .readTree(
                  shell.run(
                      "exec unshare -n bash -ec \"$1\" bash \"$2\" \"$3\"",
                      API_SERVER,
                      manifests.resolve("base"),
                      manifests.resolve("rdma")))
              .findValues("containers");
      assertThat(containers)
          .hasSize(5)
          .filteredOn(pod -> pod.toString().contains("rdma/"))
          .hasSize(4);
      for (JsonNode pod : containers) {
        assertThat(pod).hasSize(1);
        assertThat(pod.at("/0/readinessProbe/httpGet/port")).isEqualTo(pod.at("/0/ports/0/name"));
        assertThat(pod.at("/0/image").asText())
            .isEqualTo("cruet:" + Shell.VERSION.replace("-SNAPSHOT", ""));
        assertAccepted(shell, pod.at("/0/args").toString().replaceAll("[\\[\\],]", " "));
      }
    }
  }

  @Test
  void systemdFindsNothingWrongWithTheUnitsAndEveryDaemonTakesTheirSettings() throws Exception {
    try (Shell shell = new Shell(folder)) {
      shell.needs("systemd-analyze");
      assertThat(
              shell.attempt(
                  """
                  cp "$1"/deploy/systemd/* .
                  sed -i "s|/opt/cruet/bin|$1|" cruet@.service
                  systemd-analyze verify --man=no ./cruet.target ./cruet@worker.service
                  """,
                  Shell.ROOT))
          .isEqualTo(new Shell.Output(0, "", ""));
      for (String daemon : List.of("zookeeper", "store-server", "master", "worker", "serve")) {
        assertAccepted(shell, daemon + " --config cruet.conf");
      }
    }
  }
}
