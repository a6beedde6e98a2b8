package io.cruet.cli.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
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
            "cli")) {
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
