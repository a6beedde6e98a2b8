package io.cruet.cli.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cruet.cli.internal.CommandResult;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Boots the guest, and runs in it the tests that need a verbs device. */
class SoftRoceIT {
  private static final Path ROOT = CommandResult.ROOT;

  @TempDir Path folder;

  /** Returns the words that run a class of these tests in a JVM of its own. */
  static List<String> java(String libraries, String classPath, Class<?> main) {
    return Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1",
            "-XX:CompileThresholdScaling=4",
            "-XX:+UseSerialGC",
            "-XX:-PrintWarnings",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote",
            "-XX:MaxDirectMemorySize=8g",
            "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
            "-Djava.library.path=" + libraries,
            "-Dcruet.root=" + ROOT,
            "-cp",
            classPath,
            main.getName())
        .map(Object::toString)
        .toList();
  }

  private int softRoce(List<String> command) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(ROOT.resolve("deploy/soft-roce").toString()), command.stream())
                    .toList())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("said").toFile());
    builder.environment().put("SOFT_ROCE_SECONDS", "540");
    return builder.start().waitFor();
  }

  @Test
  @Timeout(600)
  void theRdmaTransportKeepsTheContractAndSurvivesItsFaults() throws Exception {
    // Another build of the library can be tried with -Dcruet.disni=FOLDER.
    Path libraries =
        Path.of(System.getProperty("cruet.disni", ROOT.resolve("store/target/native").toString()));
    assumeTrue(
        Files.exists(libraries.resolve("libdisni.so")),
        "needs a C compiler, libibverbs-dev and librdmacm-dev");
    assumeTrue(softRoce(List.of("--check")) == 0, Files.readString(folder.resolve("said")));
    assumeTrue(Files.exists(RdmaCommands.VOTES), "needs ../shared");
    String classPath =
        System.getProperty("java.class.path")
            + File.pathSeparator
            + ROOT.resolve("store-server/target/test-classes");
    int status = softRoce(java(libraries.toString(), classPath, InGuest.class));
    System.out.println(Files.readString(folder.resolve("said")));
    assertThat(status).isZero();
    assertThat(folder.resolve("said")).content().containsPattern("All [1-9]\\d+ tests passed");
  }

  /** The guest's side. */
  static final class InGuest implements TestExecutionListener {
    private int passed;
    private int others;
    private long lap = System.nanoTime();

    public static void main(String[] arguments) {
      InGuest tally = new InGuest();
      LauncherFactory.create()
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .filters(EngineFilter.includeEngines("junit-jupiter"))
                  .selectors(
                      DiscoverySelectors.selectClass("io.cruet.store.RdmaContract"),
                      DiscoverySelectors.selectClass("io.cruet.store.RdmaFaults"),
                      DiscoverySelectors.selectClass(RdmaCommands.class))
                  .build(),
              tally);
      System.out.println(
          tally.others == 0
              ? "All " + tally.passed + " tests passed"
              : tally.others + " did not pass");
      System.exit(tally.others == 0 ? 0 : 1);
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
      System.out.printf(
          "%s %s %.1f s%n",
          result.getStatus(), test.getDisplayName(), (System.nanoTime() - lap) / 1e9);
      lap = System.nanoTime();
      result.getThrowable().ifPresent(Throwable::printStackTrace);
      others += result.getThrowable().isPresent() ? 1 : 0;
      passed += test.isTest() ? 1 : 0;
    }
  }
}
