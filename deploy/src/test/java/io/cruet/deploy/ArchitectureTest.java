package io.cruet.deploy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The project's structure. This test is here because this module is built after all others. */
class ArchitectureTest {
  private static final int MAX_FILES_IN_A_PACKAGE = 25;
  private static final JavaClasses CRUET =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.cruet");

  @Test
  void modulesDependOnlyAlongTheArrows() {
    var modules =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture();
    for (String module :
        List.of(
            "api",
            "store",
            "server",
            "graph",
            "protocol",
            "worker",
            "master",
            "apps",
            "accelerator",
            "client",
            "service",
            "cli",
            "bench")) {
      modules = modules.layer(module).definedBy("io.cruet." + module + "..");
    }
    modules
        .whereLayer("api")
        .mayNotAccessAnyLayer()
        .whereLayer("store")
        .mayNotAccessAnyLayer()
        .whereLayer("graph")
        .mayOnlyAccessLayers("store")
        .whereLayer("server")
        .mayOnlyAccessLayers("store")
        .whereLayer("protocol")
        .mayOnlyAccessLayers("api")
        .whereLayer("worker")
        .mayOnlyAccessLayers("api", "protocol", "graph", "store")
        .whereLayer("master")
        .mayOnlyAccessLayers("api", "protocol", "graph", "store")
        .whereLayer("accelerator")
        .mayOnlyAccessLayers("worker", "api", "protocol", "graph", "store")
        .whereLayer("apps")
        .mayOnlyAccessLayers("api")
        .whereLayer("client")
        .mayOnlyAccessLayers("api", "store", "graph", "protocol", "worker", "master", "accelerator")
        .whereLayer("bench")
        .mayOnlyAccessLayers("client", "apps", "api", "graph", "store")
        .whereLayer("bench")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("service")
        .mayOnlyAccessLayers("client", "protocol", "graph", "store", "api")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(CRUET);
  }

  @Test
  void builtInsUseNothingThatUsersCannot() {
    classes()
        .that()
        .resideInAPackage("io.cruet.apps..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("io.cruet.apps", "io.cruet.api", "java..", "org.jspecify..")
        .check(CRUET);
  }

  /** The benchmark measures what a user gets, so it runs jobs through the public API. */
  @Test
  void theBenchmarkDoesNotReachIntoTheClient() {
    noClasses()
        .that()
        .resideInAPackage("io.cruet.bench..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.cruet.client.internal..", "io.cruet.api.internal..")
        .check(CRUET);
  }

  @Test
  void noTwoTopLevelClassesShareAName() throws IOException {
    Map<Path, List<Path>> byName =
        sources("main", "test").stream()
            .filter(file -> !file.endsWith("package-info.java"))
            .collect(Collectors.groupingBy(Path::getFileName));
    assertThat(byName.values()).isNotEmpty().filteredOn(files -> files.size() > 1).isEmpty();
  }

  @Test
  void noInternalPackageIsTooLarge() throws IOException {
    Map<Path, Long> sizes =
        sources("main").stream()
            .filter(file -> file.toString().contains("/internal/"))
            .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
    assertThat(sizes.entrySet())
        .isNotEmpty()
        .filteredOn(size -> size.getValue() > MAX_FILES_IN_A_PACKAGE)
        .as("packages of more than %d files", MAX_FILES_IN_A_PACKAGE)
        .isEmpty();
  }

  /** Returns every module's Java files of those kinds, relative to the project's folder. */
  private static List<Path> sources(String... kinds) throws IOException {
    List<Path> found = new ArrayList<>();
    try (DirectoryStream<Path> modules = Files.newDirectoryStream(Shell.ROOT)) {
      for (Path module : modules) {
        for (String kind : kinds) {
          Path folder = module.resolve("src/" + kind + "/java");
          if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
              files
                  .filter(file -> file.toString().endsWith(".java"))
                  .map(Shell.ROOT::relativize)
                  .forEach(found::add);
            }
          }
        }
      }
    }
    return found;
  }

  @Test
  void theApiNeedsNoLibrary() {
    classes()
        .that()
        .resideInAPackage("io.cruet.api..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("io.cruet.api..", "java..", "org.jspecify..")
        .check(CRUET);
  }

  @Test
  void packagesBehindTheScenesFormNoCycle() {
    slices().matching("io.cruet.(*).internal.(*)..").should().beFreeOfCycles().check(CRUET);
  }

  @Test
  void noStaticFieldIsMutableAndNothingUsesJavaSerialization() {
    fields().that().areStatic().should().beFinal().check(CRUET);
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.io\\.Object(In|Out)putStream")
        .check(CRUET);
  }
}
