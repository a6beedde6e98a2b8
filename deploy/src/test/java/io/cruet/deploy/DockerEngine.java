package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A Docker engine in namespaces of its own, with Cruet's image. Its bridges and rules stay in
 * there, and it can reach no registry, so the base image is made of this machine's files.
 */
final class DockerEngine implements AutoCloseable {
  static final String IMAGE = "cruet:test";

  private static final int MAX_SOCKET_PATH = 100;

  private static final String BASE =
      """
      mkdir -p base/bin base/etc/libibverbs.d base/tmp base/usr/bin base/opt/java
      chmod 1777 base/tmp
      echo root:x:0:0::/:/bin/sh >base/etc/passwd
      echo root:x:0: >base/etc/group
      tar -C "$JAVA_HOME" -ch --ignore-failed-read --exclude=src.zip --exclude='classes_*.jsa' bin conf lib release 2>/dev/null | tar -C base/opt/java -x
      cp "$(command -v busybox)" /bin/bash base/bin
      for tool in $(busybox --list); do [[ -e base/bin/$tool ]] || ln -s busybox "base/bin/$tool"; done
      ln -s /bin/env base/usr/bin/env
      ldd /bin/bash base/bin/busybox base/opt/java/bin/java base/opt/java/lib/server/libjvm.so "$1/native/libdisni.so" >libraries || true
      grep -o '\\s/\\S*' libraries | grep -v /opt/java/ | sort -u | xargs cp -L --parents -t base
      cp -r --parents /usr/lib/locale/C.utf8 base
      tar -C base -c . | docker import -c 'ENV PATH=/opt/java/bin:/usr/local/bin:/bin' - base
      """;

  final Shell shell;
  final Path archive;

  private final Shell.Script daemon;

  DockerEngine(Path folder) throws Exception {
    shell = new Shell(folder);
    shell.needs("dockerd", "docker", "busybox");
    shell.needsNamespaces();
    assumeTrue(
        Files.exists(Shell.ROOT.resolve("store/target/native")), "needs the headers of rdma-core");
    assumeTrue(
        System.getenv("DOCKER_HOST").length() < MAX_SOCKET_PATH,
        "needs a checkout with a shorter path");
    shell.environment.putAll(
        Map.of("DOCKER_BUILDKIT", "0", "DOCKER_CONFIG", folder.resolve("client").toString()));
    archive = shell.unpack();
    daemon =
        shell.start(
            """
            echo '{}' >daemon.json
            exec unshare -n -m bash -ec 'ip link set lo up
              exec dockerd --config-file daemon.json --data-root "$PWD/data" --exec-root "$PWD/run" --pidfile "$PWD/pid" -H "$DOCKER_HOST"'
            """);
  }

  void buildImage() throws Exception {
    Shell.await(
        () -> {
          assertThat(daemon.process().isAlive()).as(daemon.soFar()).isTrue();
          return daemon.soFar().contains("API listen on");
        });
    shell.run(BASE, archive);
    shell.run(
        "cd \"$1\" && touch secret && docker build --build-arg BASE=base -t \"$2\" -f"
            + " deploy/Dockerfile .",
        archive,
        IMAGE);
  }

  /** Runs a script where the published ports are. */
  String runBeside(String script) throws Exception {
    return shell.run("nsenter -n -t \"$1\" bash -ec \"$2\"", daemon.process().pid(), script);
  }

  @Override
  public void close() throws Exception {
    try (shell) {
      shell.attempt(
          "docker ps -aq | xargs -r docker rm -f; docker rmi -f $1 base; rm -r base", IMAGE);
    }
  }
}
