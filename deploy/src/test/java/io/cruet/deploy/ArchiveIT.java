package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The release archive and the Maven artifacts, as someone outside the project gets them. */
class ArchiveIT {
  private static final List<String> PUBLISHED = List.of("api", "apps", "store", "graph", "client");

  @TempDir Path folder;

  /** All other tests use this JDK, and a newer one is the likelier to warn. */
  private static Path newestJdk() throws IOException {
    Path own = Path.of(System.getProperty("java.home"));
    try (Stream<Path> beside = Files.list(own.getParent())) {
      return beside
          .filter(jdk -> releaseOf(jdk) > Runtime.version().feature())
          .max(Comparator.comparingInt(ArchiveIT::releaseOf))
          .orElse(own);
    }
  }

  private static int releaseOf(Path jdk) {
    try {
      return Integer.parseInt(
          Files.readString(jdk.resolve("release"))
              .replaceAll("(?s).*JAVA_VERSION=\"(\\d+).*", "$1"));
    } catch (IOException noJdk) {
      return 0;
    }
  }

  @Test
  void aPlainUserRunsJobsAndAClusterFromAPathWithASpaceAndSeesNoWarning() throws Exception {
    try (Shell shell = new Shell(folder)) {
      shell.environment.put("JAVA_HOME", newestJdk().toString());
      shell.environment.put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
      Shell.Output output =
          shell.attempt(
              """
              mkdir 'my tools' && cp "$1" 'my tools/cruet.tar.gz'
              become=()
              if ((EUID == 0)); then
                chmod a+x . && chown 65534 'my tools'
                become=(setpriv --reuid=65534 --regid=65534 --clear-groups)
              fi
              cd 'my tools'
              "${become[@]}" bash -ec '
                tar -xzf cruet.tar.gz --strip-components 1
                ln -s bin/cruet link
                ./link run examples/HighestDegree.java examples/kitchen.txt >here.tsv
                bin/cruet cluster start "my cluster" --workers 1
                trap "bin/cruet cluster stop my\\\\ cluster" EXIT
                bin/cruet run examples/HighestDegree.java examples/kitchen.txt --cluster "my cluster" --report r.html >there.tsv
                cat my\\ cluster/logs/*'
              """,
              Shell.ARCHIVE);
      assertThat(output.err()).isEmpty();
      assertThat(output.status()).isZero();
      assertThat(output.out()).contains("has joined").doesNotContainIgnoringCase("warn");
      assertThat(folder.resolve("my tools/there.tsv"))
          .hasSameTextualContentAs(folder.resolve("my tools/here.tsv"))
          .content()
          .contains("lunch\t");
    }
  }

  @Test
  void theExampleProjectBuildsAgainstTheArtifactsAndItsJarRuns() throws Exception {
    try (Shell shell = new Shell(folder)) {
      shell.needs("mvn");
      shell.environment.put("MAVEN_OPTS", Shell.QUICK);
      // A repository with this build's artifacts, and links to all others that this machine has.
      assertThat(
              shell.run(
                  """
                  mkdir -p repository/io/cruet
                  for other in "$1"/* "$1"/io/*; do
                    [[ -e repository/${other#"$1"/} ]] || ln -s "$other" "repository/${other#"$1"/}"
                  done
                  for pom in "$2"/pom.xml "$2"/*/pom.xml; do
                    name=$(sed -n '/^  <artifactId>/s/ *<[^>]*>//gp' "$pom")
                    mkdir -p "repository/io/cruet/$name/$3"
                    cp "$pom" "repository/io/cruet/$name/$3/$name-$3.pom"
                    [[ ! -f ${pom%/*}/target/$name-$3.jar ]] || cp "${pom%/*}/target/$name-$3.jar" "repository/io/cruet/$name/$3"
                  done
                  cd "$4"
                  mvn -B -q -o -Dmaven.repo.local="$OLDPWD/repository" -f examples/project package >&2
                  rm -r "$OLDPWD/repository"
                  bin/cruet run examples/project/target/reach-1.jar examples/kitchen.txt --source flour --param hops=1
                  """,
                  System.getProperty("cruet.repository"),
                  Shell.ROOT,
                  Shell.VERSION,
                  shell.unpack()))
          .contains("bread\t1\n", "oil\t-1\n");
    }
    // The project got the very libraries that Cruet is tested with.
    Path home = folder.resolve("cruet-" + Shell.VERSION);
    String report =
        Files.readString(
            home.resolve(
                "examples/project/target/surefire-reports/TEST-org.example.ReachTest.xml"));
    assertThat(
            Pattern.compile(
                    "/repository/(?!org/(?:junit|opentest4j|apiguardian|apache/maven)/)[\\w./-]+/([\\w.-]+\\.jar)")
                .matcher(report)
                .results()
                .map(jar -> jar.group(1)))
        .isNotEmpty()
        .isSubsetOf(home.resolve("lib").toFile().list());
  }

  @Test
  void everyModuleWithAnApiHasItsSourcesAndJavadocOfThatAlone() throws IOException {
    for (String module : PUBLISHED) {
      String stem = module + "/target/cruet-" + module + "-" + Shell.VERSION;
      assertThat(namesIn(stem + "-sources.jar"))
          .contains("io/cruet/" + module + "/package-info.java");
      assertThat(namesIn(stem + "-javadoc.jar"))
          .contains("io/cruet/" + module + "/package-summary.html")
          .noneMatch(name -> name.contains("/internal/"));
    }
  }

  private static List<String> namesIn(String jar) throws IOException {
    try (ZipFile zip = new ZipFile(Shell.ROOT.resolve(jar).toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }
}
